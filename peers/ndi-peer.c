// The other side of the NDI tests. It shares no code with the component, and leaves colour conversion to the runtime.
//
//   ndi-peer send name=Cam [width= height= format=BGRA|BGRX|UYVY|P216 matrix=601 fields=0|1|2 pad= channels=
//                           flash=1 still=1 noise=1 timecode=0 counted=1 stall=MS groups= metadata= colour=]
//   ndi-peer receive name=Cam [bare=1 groups=]
//
// Levels are those of 16-bit audio with 20 dB of headroom, and the runtime converts them. Each tone is at half of that full scale.
// The video is eight colour bars under a grey quarter, and channel n has a tone of 400 + 200n Hz. With flash=1 they are black and silent
// but for the first fifth of each second.
// The runtime takes timecodes from the wall clock, so a sender that is held up leaves a gap. With counted=1 they follow the
// frames' numbers instead. With stall it is held up twice a second.
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct { const char *name, *url; } Source;
typedef struct { int width, height, fourcc, rate_n, rate_d; float aspect; int kind; int64_t timecode; uint8_t *data; int stride;
                 const char *metadata; int64_t timestamp; } Video;
typedef struct { int rate, channels, samples; int64_t timecode; float *data; int stride; const char *metadata; int64_t timestamp; } Audio;
typedef struct { int rate, channels, samples; int64_t timecode; int reference_level; int16_t *data; } Audio16;
typedef struct { int length; int64_t timecode; const char *text; } Metadata;

bool NDIlib_initialize(void), NDIlib_recv_set_tally(void *, const bool *);
void *NDIlib_send_create(const void *), *NDIlib_recv_create_v3(const void *), *NDIlib_find_create_v2(const void *);
const Source *NDIlib_find_get_current_sources(void *, uint32_t *);
void NDIlib_send_send_video_v2(void *, const Video *), NDIlib_send_send_audio_v2(void *, const Audio *);
void NDIlib_send_send_metadata(void *, const Metadata *), NDIlib_send_destroy(void *), NDIlib_recv_destroy(void *);
void NDIlib_recv_free_video_v2(void *, const Video *), NDIlib_recv_free_audio_v2(void *, const Audio *), NDIlib_find_destroy(void *);
void NDIlib_util_audio_to_interleaved_16s_v2(const Audio *, Audio16 *), NDIlib_util_audio_from_interleaved_16s_v2(const Audio16 *, Audio *);
int NDIlib_recv_capture_v2(void *, Video *, Audio *, Metadata *, uint32_t);

enum { HEADROOM = 20, RATE = 30, SAMPLE_RATE = 48000, SAMPLES = SAMPLE_RATE / RATE, MOST_FRAMES = 30 * 60 * RATE };
static char **arguments;
static volatile sig_atomic_t stopping;

static void stop(int signal) { stopping = signal; }

static const char *text(const char *key, const char *usual) {
  for (char **next = arguments; *next; next++)
    if (!strncmp(*next, key, strlen(key)) && (*next)[strlen(key)] == '=') return *next + strlen(key) + 1;
  return usual;
}

static int number(const char *key, int usual) { return text(key, NULL) ? atoi(text(key, NULL)) : usual; }

// Bar n has 191 in red, green and blue where the bits 2, 1 and 0 of n are set.
static uint8_t *paint(const Video *video, const char *format, int level, int noise) {
  uint8_t *data = malloc(2L * video->stride * video->height);
  memset(data, 0x55, 2L * video->stride * video->height);
  bool high = number("matrix", 709) == 709;
  double kr = high ? 0.2126 : 0.299, kb = high ? 0.0722 : 0.114;
  for (int y = 0; y < video->height; y++) {
    uint8_t *row = data + (long) y * video->stride;
    for (int x = 0; x < video->width; x++) {
      int bar = y < video->height / 4 ? 7 : x * 8 / video->width;
      double r = (bar >> 2 & 1) * level, g = (bar >> 1 & 1) * level, b = (bar & 1) * level, luma = kr * r + (1 - kr - kb) * g + kb * b;
      double chroma = 128 + 112 / 255.0 * (x % 2 ? (r - luma) / (1 - kr) : (b - luma) / (1 - kb));
      luma = 16 + 219 / 255.0 * luma + (noise ? rand() % 16 : 0);
      if (*format == 'B') {
        memcpy(row + 4 * x, (uint8_t[]) {b, g, r, 255}, 4);
      } else if (!strcmp(format, "UYVY")) {
        memcpy(row + 2 * x, (uint8_t[]) {lround(chroma), lround(luma)}, 2);
      } else {
        ((uint16_t *) row)[x] = luma * 256;
        ((uint16_t *) (row + (long) video->stride * video->height))[x] = chroma * 256;
      }
    }
  }
  return data;
}

static void send_picture(void *sender, Video video, int fields) {
  video.kind = fields == 0 ? 1 : fields == 1 ? 0 : 2;
  video.stride *= fields == 2 ? 2 : 1;
  video.height /= fields == 2 ? 2 : 1;
  NDIlib_send_send_video_v2(sender, &video);
  if (fields == 2) {
    video.kind = 3;
    video.data += video.stride / 2;
    NDIlib_send_send_video_v2(sender, &video);
  }
}

static void send_bars(void) {
  const char *format = text("format", "BGRA");
  int pad = number("pad", 0), flash = number("flash", 0), still = number("still", 0);
  struct { const char *name, *groups; bool clock_video, clock_audio; } settings = {text("name", "Cam"), text("groups", NULL), !still, still};
  void *sender = NDIlib_send_create(&settings);
  if (!sender) exit(puts("another program has that name"));
  int64_t timecode = text("timecode", NULL) ? number("timecode", 0) : INT64_MAX;
  Video video = {number("width", 320), number("height", 180), 0, RATE, 1, 0, 1, timecode, NULL, 0, text("colour", NULL), 0};
  memcpy(&video.fourcc, format, 4);
  video.stride = video.width * (*format == 'B' ? 4 : 2) + pad;
  uint8_t *bars = paint(&video, format, 191, number("noise", 0)), *black = paint(&video, format, 0, 0);
  Audio audio = {SAMPLE_RATE, number("channels", 2), SAMPLES, timecode, NULL, 4 * (SAMPLES + pad), NULL, 0};
  audio.data = calloc(audio.channels + 1, audio.stride);
  int16_t half[SAMPLES] = {1 << 14};
  float converted[SAMPLES];
  NDIlib_util_audio_from_interleaved_16s_v2(&(Audio16) {SAMPLE_RATE, 1, SAMPLES, 0, HEADROOM, half},
                                            &(Audio) {SAMPLE_RATE, 1, SAMPLES, 0, converted, sizeof converted, NULL, 0});
  puts("sending");
  for (long frame = 0; frame < MOST_FRAMES && !stopping; frame++) {
    bool on = !flash || frame % RATE < RATE / 5;
    if (frame % (RATE / 2) == RATE / 2 - 1) usleep(1000 * number("stall", 0));
    if (number("counted", 0)) video.timecode = audio.timecode = 10000000L * frame / RATE;
    for (int channel = 0; channel < audio.channels; channel++)
      for (int i = 0; i < SAMPLES; i++)
        audio.data[channel * (SAMPLES + pad) + i] = on * converted[0] * sin(2 * M_PI * (400 + 200 * channel) * (frame % RATE * SAMPLES + i) / SAMPLE_RATE);
    video.data = on ? bars : black;
    if (!still || frame == 0) send_picture(sender, video, number("fields", 0));
    if (audio.channels) NDIlib_send_send_audio_v2(sender, &audio);
    if (text("metadata", NULL) && frame % RATE == 0) NDIlib_send_send_metadata(sender, &(Metadata) {0, INT64_MAX, text("metadata", NULL)});
  }
  NDIlib_send_destroy(sender);
}

static void report_picture(const Video *video) {
  printf("video %ld %ld %dx%d %d/%d", video->timecode / 10, video->timestamp / 10, video->width, video->height, video->rate_n, video->rate_d);
  for (int bar = 0; bar < 8; bar++) {
    const uint8_t *pixel = video->data + (long) video->stride * (video->height * 3 / 4) + 4 * (video->width * (2 * bar + 1) / 16);
    printf(" %d %d %d", pixel[2], pixel[1], pixel[0]);
  }
  puts("");
}

// Prints the highest sample, as a share of full scale.
static void report_level(const Audio *audio) {
  Audio16 pcm = {.reference_level = HEADROOM, .data = calloc(audio->channels * audio->samples, sizeof(int16_t))};
  NDIlib_util_audio_to_interleaved_16s_v2(audio, &pcm);
  int peak = 0;
  for (int i = 0; i < audio->channels * audio->samples; i++) peak = abs(pcm.data[i]) > peak ? abs(pcm.data[i]) : peak;
  printf("level %f\n", peak / 32768.0);
  free(pcm.data);
}

// Prints when the first loud sample is due, or 0, and how often each channel rises through zero.
static void report_sound(const Audio *audio) {
  int loud = 0;
  while (loud < audio->samples && fabsf(audio->data[loud]) < 1) loud++;
  printf("audio %ld %d", loud < audio->samples ? audio->timecode / 10 + 1000000L * loud / audio->rate : 0, audio->samples);
  static float last[64];
  for (int channel = 0; channel < audio->channels && channel < 64; channel++) {
    int rises = 0;
    for (int i = 0; i < audio->samples; i++) {
      float sample = audio->data[channel * audio->stride / 4 + i];
      rises += last[channel] < 0 && sample >= 0;
      last[channel] = sample;
    }
    printf(" %d", rises);
  }
  puts("");
}

static void receive(void) {
  int bare = number("bare", 0);
  struct { bool local; const char *groups, *ips; } search = {true, text("groups", NULL), "127.0.0.1"};
  struct { Source source; int colour, bandwidth; bool fields; const char *name; } settings = {{NULL, NULL}, bare, 100, true, NULL};
  void *finder = NULL;
  for (int tries = 0; !settings.source.name; tries++) {
    if (stopping || tries > 2400) return;
    // Each finder hears only one of the programs on this machine.
    if (finder) NDIlib_find_destroy(finder);
    finder = NDIlib_find_create_v2(&search);
    usleep(50000);
    uint32_t count;
    const Source *found = NDIlib_find_get_current_sources(finder, &count);
    for (uint32_t i = 0; i < count; i++)
      if (strstr(found[i].name, text("name", "Cam"))) settings.source = found[i];
  }
  printf("found %s at %s\n", settings.source.name, settings.source.url);
  void *receiver = NDIlib_recv_create_v3(&settings);
  NDIlib_find_destroy(finder);
  NDIlib_recv_set_tally(receiver, (bool[]) {true, false});
  for (long calls = 0; calls < 4 * MOST_FRAMES && !stopping; calls++) {
    Video video;
    Audio audio;
    int kind = NDIlib_recv_capture_v2(receiver, &video, &audio, NULL, 100);
    if (kind == 1 && !bare) report_picture(&video);
    if (kind == 2 && !bare) report_sound(&audio);
    if (kind == 2 && !bare) report_level(&audio);
    if (kind == 1) NDIlib_recv_free_video_v2(receiver, &video);
    if (kind == 2) NDIlib_recv_free_audio_v2(receiver, &audio);
  }
  NDIlib_recv_destroy(receiver);
}

int main(int count, char **given) {
  arguments = given;
  setvbuf(stdout, NULL, _IOLBF, 0);
  signal(SIGTERM, stop);
  if (count < 2 || !NDIlib_initialize()) return 2;
  strcmp(given[1], "send") ? receive() : send_bars();
  return 0;
}
