package io.camelmedia.internal.base.format;

import io.camelmedia.internal.base.text.Values;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the language codes of containers (ISO 639-2, in both its forms) into the BCP 47 tags of manifests. */
public final class Languages {
    private static final Pattern TAG = Pattern.compile("([a-z]{2,3})((?:-[a-z0-9]{1,8}){0,4})");
    /** The bibliographic codes, which Matroska uses and the JDK does not know. */
    private static final String BIBLIOGRAPHIC = "alb:sq arm:hy baq:eu bur:my chi:zh cze:cs dut:nl fre:fr geo:ka ger:de "
            + "gre:el ice:is mac:mk mao:mi may:ms per:fa rum:ro slo:sk tib:bo wel:cy";

    private static final Map<String, String> SHORT_CODES = shortCodes();

    private Languages() {}

    private static Map<String, String> shortCodes() {
        Map<String, String> codes = new HashMap<>();
        for (String code : Locale.getISOLanguages()) {
            Locale locale = Locale.forLanguageTag(code);
            codes.put(locale.getISO3Language(), locale.toLanguageTag());
        }
        for (String pair : BIBLIOGRAPHIC.split(" ", -1)) {
            codes.put(pair.substring(0, 3), pair.substring(4));
        }
        return Map.copyOf(codes);
    }

    /** Returns the BCP 47 tag, or null if the code is absent, undetermined or no language code. */
    public static @Nullable String tag(@Nullable String code) {
        Matcher matcher = TAG.matcher(code == null ? "" : Values.plain(code).replace('_', '-'));
        if (!matcher.matches() || matcher.group(1).equals("und")) {
            return null;
        }
        return Locale.forLanguageTag(SHORT_CODES.getOrDefault(matcher.group(1), matcher.group(1)) + matcher.group(2))
                .toLanguageTag();
    }

    /** Returns whether a track's code is the wanted language, or a regional form of it. */
    public static boolean matches(String wanted, @Nullable String code) {
        String want = tag(wanted);
        String have = tag(code);
        if (want == null || have == null) {
            return have == null && wanted.equals("und");
        }
        return have.equals(want) || have.startsWith(want + "-");
    }

    public static String englishName(String tag) {
        return Locale.forLanguageTag(tag).getDisplayName(Locale.ENGLISH);
    }

    /** Returns the three-letter code that containers store for a manifest's tag, or the tag if it says more or is unknown. */
    public static @Nullable String threeLetter(@Nullable String code) {
        String tag = tag(code);
        boolean known = tag != null && tag.length() == 2 && SHORT_CODES.containsValue(tag);
        return tag != null && known ? Locale.forLanguageTag(tag).getISO3Language() : tag;
    }
}
