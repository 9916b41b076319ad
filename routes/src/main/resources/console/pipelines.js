import {api, query, request} from './api.js';
import {charts} from './charts.js';
import {attempt, badge, copyable, empty, h, heading, keyed, poll, problemLine} from './dom.js';
import {player} from './player.js';

const STATES = {
  receiving: ['Live', 'good'],
  listening: ['Waiting', 'wait', 'Waiting for a publisher'],
  connecting: ['Connecting', 'wait', 'Connecting to the source'],
  reconnecting: ['Reconnecting', 'wait', 'The source has gone; waiting for it to return'],
  idle: ['Idle', '', 'There is no stream'],
  stopped: ['Stopped', '', 'Stopped'],
  failed: ['Failed', 'bad', 'It cannot start'],
};
const THUMBNAIL_MILLIS = 3000;

const kind = (link) => (['player', 'recording', 'test', 'pipeline'].includes(link.type) ? link.type : link.type.toUpperCase());
const summary = ({input, outputs}) => `${kind(input)}${input.listen ? ` port ${input.url.match(/:(\d+)/)?.[1]}` : ''} → ${outputs.map(kind).join(', ') || 'no outputs'}`;

/** Returns the parts that a card and the page share, and what updates them. */
function controls(id) {
  const parts = {state: badge(), graphs: charts(), about: h('p.faint'), trouble: h('p.problem'), line: problemLine(), toggle: h('button')};
  let active;
  parts.toggle.onclick = attempt(parts.line, async () => parts.update(await api('POST', `/pipelines/${id}/${active ? 'stop' : 'start'}`)));
  parts.update = (pipeline) => {
    active = pipeline.active;
    const failing = pipeline.outputs.map((output) => output.problem).filter(Boolean);
    parts.state.show(...(failing.length > 0 && pipeline.state === 'receiving' ? ['Output failing', 'bad'] : STATES[pipeline.state].slice(0, 2)));
    parts.graphs.update(pipeline);
    parts.about.textContent = summary(pipeline);
    parts.trouble.textContent = [...new Set([pipeline.problem, ...failing])].filter(Boolean).join('\n');
    parts.toggle.textContent = active ? 'Stop' : 'Start';
  };
  return parts;
}

function thumbnail(id) {
  const note = h('p');
  const image = h('img', {alt: '', hidden: true});
  const screen = h('div.screen', note, image);
  let asked = -Infinity;
  screen.update = async ({state}) => {
    note.textContent = STATES[state][2] ?? '';
    image.hidden = state !== 'receiving' || !image.src;
    if (state !== 'receiving' || performance.now() - asked < THUMBNAIL_MILLIS) return;
    asked = performance.now();
    const response = await request('GET', `/pipelines/${id}/thumbnail`).catch(() => null);
    if (response?.status !== 200) return;
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(await response.blob());
    image.hidden = false;
  };
  return screen;
}

function card({id}) {
  const parts = controls(id);
  const picture = thumbnail(id);
  const link = h('a', {href: `#/pipelines/${id}`});
  const element = h('article.card.stack',
    h('a', {href: link.href, tabIndex: -1, ariaHidden: 'true'}, picture),
    h('div', h('div.row', h('h2.grow', link), parts.state, parts.toggle), parts.about), parts.trouble, parts.line, parts.graphs);
  element.update = (pipeline) => {
    link.textContent = pipeline.name;
    parts.update(pipeline);
    picture.update(pipeline);
  };
  return element;
}

export function list(signal) {
  const create = () => h('a.button.primary', {href: '#/new'}, 'New pipeline');
  const none = empty('No pipelines yet', 'A pipeline takes a camera or an encoder to a player, a recording or another server.', create());
  const cards = h('div.cards');
  const line = problemLine();
  const show = keyed(cards, card);
  const top = create();
  poll(signal, line, async () => {
    const {items} = await api('GET', '/pipelines?limit=1000');
    none.hidden = items.length > 0;
    top.hidden = !none.hidden;
    show(items);
  });
  return h('div.stack', heading('Pipelines', top), line, none, cards);
}

function publishing({connectUrl: url, type, passphrase}) {
  const target = passphrase ? `${url}?passphrase=YOUR_PASSPHRASE` : url;
  const format = {rtmp: 'flv', rtsp: 'rtsp'}[type] ?? 'mpegts';
  const key = url.lastIndexOf('/');
  return h('section.card.stack', h('h2', 'Send a stream here'),
    type === 'rtmp' ? [copyable('OBS server', url.slice(0, key)), copyable('OBS stream key', url.slice(key + 1))] : copyable('URL for OBS or an encoder', target),
    copyable('FFmpeg command', `ffmpeg -re -i clip.mp4 -c copy -f ${format} '${target}'`),
    /\/\/(127\.|localhost)/.test(url) && h('small', 'Only this machine can reach it. For others, give the server a host to listen on.'));
}

function watching({playback, outputs, name, public: open}) {
  const links = [
    ...Object.entries(playback ?? {}).map(([format, url]) => copyable(format.toUpperCase(), url)),
    ...outputs.filter((output) => output.connectUrl).map((output) => copyable(kind(output), output.connectUrl))];
  const recorded = outputs.some((output) => output.type === 'recording');
  return (links.length > 0 || recorded) && h('section.card.stack', h('h2', 'Watch it elsewhere'), links,
    playback && h('small', open ? 'Anybody who can reach the server can play these.' : 'These links are signed, and last a day.'),
    recorded && h('a', {href: `#/recordings${query({name})}`}, 'Open its recording'));
}

export async function page(signal, id) {
  const first = await api('GET', `/pipelines/${id}`);
  const parts = controls(id);
  const screen = first.playback ? player(signal) : thumbnail(id);
  const remove = h('button', 'Delete', {onclick: attempt(parts.line, async () => {
    if (!confirm(`Delete ${first.name}? Its recordings stay.`)) return;
    await api('DELETE', `/pipelines/${id}`);
    location.hash = '#/pipelines';
  })});
  poll(signal, parts.line, async () => {
    const pipeline = await api('GET', `/pipelines/${id}`);
    if (signal.aborted) return;
    parts.update(pipeline);
    if (!first.playback) screen.update(pipeline);
    else if (pipeline.state !== 'receiving') screen.stop(STATES[pipeline.state][2]);
    else if (!screen.url) screen.play(pipeline.playback.hls);
  });
  return h('div.stack',
    h('div', heading(first.name, parts.state, parts.toggle, remove), parts.about), parts.trouble, parts.line,
    h('div.split', h('div.card.stack.large', screen, parts.graphs), h('div.stack', first.input.listen && publishing(first.input), watching(first))));
}
