package io.camelmedia.srt.internal.socket;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Mutations;
import java.nio.file.Path;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;

class StreamIdTest {
    @Property(seed = "1")
    void theThreeFormsAgree(@ForAll @Chars({'a', '/', '1', '+', '%', '@', '='}) String name) {
        assertThat(Stream.of("#!::u=me,r=" + name + ",m=publish", "publish:" + name + ":me:secret", name)
                        .map(StreamId::parse))
                .allMatch(id -> id.name().equals(name)
                        && id.allows(true)
                        && !id.toString().contains("secret"));
        assertThat(StreamId.parse("read:" + name).allows(true)).isFalse();
        assertThat(StreamId.parse("publish:" + name).allows(false)).isFalse();
    }

    @Property(seed = "1", tries = 3000)
    void noIdThatIsTakenLeadsOutOfAFolder(
            @ForAll @Chars({'.', '/', '\\', 'a', ',', ':', '=', 'r'}) @net.jqwik.api.constraints.StringLength(max = 8)
                    String text) {
        Path folder = Path.of("/sink");
        assertThat(Stream.of(text, "#!::r=" + text, "#!::" + text, "publish:" + text)
                        .map(StreamId::parse)
                        .filter(id -> id.fault().isEmpty()))
                .allMatch(id ->
                        folder.resolve(id.name().replace('\\', '/')).normalize().startsWith(folder));
    }

    @Property(seed = "1", tries = 2)
    void aMistypedIdIsTakenOrRefused(@ForAll boolean keyed) throws Exception {
        Mutations.ofText(
                keyed ? "#!::r=live/cam1,m=publish,u=name" : "publish:live/cam1:me:secret",
                1000,
                text -> StreamId.parse(text).fault());
    }
}
