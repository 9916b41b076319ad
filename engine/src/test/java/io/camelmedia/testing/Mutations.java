package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.text.Causes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages a good input in seeded ways. Each mutant must soon be taken, or refused on purpose. {@code -Dmutations=20} tries twenty times as many. */
public final class Mutations {

    private static final int SCALE = Integer.getInteger("mutations", 1);
    private static final Duration SLOWEST = Duration.ofSeconds(20);
    private static final Pattern TOKEN = Pattern.compile("\\d+|[A-Za-z]+|[^\\w\\s]");
    private static final List<String> ODD = List.of(
            "",
            "0",
            "-1",
            "1",
            "2147483648",
            "9223372036854775807",
            "99999999999999999999",
            "1e308",
            "NaN",
            "0.0000001",
            "null",
            "[]",
            "{}",
            "\"",
            "\n",
            "\0",
            "..",
            "/",
            ":",
            ",",
            "%",
            "*",
            "$",
            "é",
            "true");
    private static final int[] EDGES = {0, 1, -1, Integer.MAX_VALUE, Integer.MIN_VALUE, 0xFFFF};
    private static final List<Class<?>> SLIPS = List.of(
            NullPointerException.class,
            IndexOutOfBoundsException.class,
            ArithmeticException.class,
            ClassCastException.class,
            NegativeArraySizeException.class,
            NumberFormatException.class,
            BufferUnderflowException.class,
            NoSuchElementException.class,
            Error.class);

    private Mutations() {}

    /** What is under test. */
    public interface Reader<T> {
        void read(T input) throws Exception;
    }

    public static void ofBytes(byte[] original, int count, Reader<byte[]> reader) throws Exception {
        run(original, count, Mutations::damage, reader);
    }

    public static void ofText(String original, int count, Reader<String> reader) throws Exception {
        run(original, count, Mutations::mistype, reader);
    }

    private static <T> void run(T original, int count, BiFunction<T, Random, T> mutate, Reader<T> reader)
            throws Exception {
        reader.read(original);
        Map<String, String> faults = new TreeMap<>();
        Random seeds = new Random(1);
        for (int number = 0; number < count * SCALE; number++) {
            T mutant = mutate.apply(original, new Random(seeds.nextLong()));
            long began = System.nanoTime();
            Throwable thrown = catchThrowable(() -> reader.read(mutant));
            String which =
                    "mutant " + number + (original instanceof String text ? " " + change(text, (String) mutant) : "");
            if (System.nanoTime() - began > SLOWEST.toNanos()) {
                faults.putIfAbsent("slow", which);
            } else if (thrown != null && !deliberate(thrown)) {
                List<Throwable> chain = Causes.chain(thrown);
                Throwable root = chain.get(chain.size() - 1);
                faults.putIfAbsent(
                        root.getClass().getSimpleName()
                                + Arrays.stream(root.getStackTrace())
                                        .filter(at -> at.getClassName().startsWith("io.camelmedia"))
                                        .limit(2)
                                        .map(at -> at.getFileName() + ":" + at.getLineNumber())
                                        .toList(),
                        which + ": " + root.getMessage());
            }
        }
        assertThat(faults).isEmpty();
    }

    private static String change(String original, String mutant) {
        int at = Math.max(0, Arrays.mismatch(original.toCharArray(), mutant.toCharArray()));
        return "'" + mutant.substring(Math.max(0, at - 25), Math.min(mutant.length(), at + 25)) + "'";
    }

    private static boolean deliberate(Throwable thrown) {
        return thrown instanceof InvalidMediaException
                || ((thrown instanceof MediaException || thrown instanceof IllegalArgumentException)
                        && Causes.chain(thrown).stream()
                                .noneMatch(cause -> SLIPS.stream().anyMatch(slip -> slip.isInstance(cause))));
    }

    /** Headers and indexes lie at either end, so those get two thirds of the damage. */
    private static byte[] damage(byte[] original, Random random) {
        byte[] mutant = original.clone();
        int room = mutant.length - 4;
        for (int left = 1 + random.nextInt(6); left > 0; left--) {
            int near = random.nextInt(Math.min(room, 1500));
            int at = new int[] {near, room - near, random.nextInt(room)}[random.nextInt(3)];
            switch (random.nextInt(4)) {
                case 0 -> mutant[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> mutant[at] = (byte) random.nextInt();
                case 2 -> ByteBuffer.wrap(mutant).putInt(at, EDGES[random.nextInt(EDGES.length)]);
                default ->
                    System.arraycopy(
                            original, near, mutant, at, Math.min(random.nextInt(64), room - Math.max(at, near)));
            }
        }
        return random.nextInt(8) == 0 ? Arrays.copyOf(mutant, random.nextInt(room)) : mutant;
    }

    private static String mistype(String original, Random random) {
        List<MatchResult> tokens = TOKEN.matcher(original).results().toList();
        MatchResult token = tokens.get(random.nextInt(tokens.size()));
        String other = random.nextInt(4) == 0
                ? tokens.get(random.nextInt(tokens.size())).group()
                : ODD.get(random.nextInt(ODD.size()));
        int end = random.nextInt(6) == 0 ? Math.min(original.length(), token.end() + random.nextInt(40)) : token.end();
        String mutant = original.substring(0, token.start()) + other + original.substring(end);
        return random.nextInt(4) == 0 && TOKEN.matcher(mutant).find() ? mistype(mutant, random) : mutant;
    }
}
