package io.camelmedia.ndi.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.internal.runtime.Receiver;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** NDI's pixel formats that a receiver gets or that we send. Alpha is left out. */
enum PixelFormat {
    UYVY("uyvy422", 2, 1, "UYVA"),
    P216("p216le", 2, 2, "PA16"),
    BGRX("bgr0", 4, 1, "BGRA"),
    RGBX("rgb0", 4, 1, "RGBA");

    final String inFfmpeg;
    final int bytesPerPixel;
    final int planes;
    private final String withAlpha;

    PixelFormat(String inFfmpeg, int bytesPerPixel, int planes, String withAlpha) {
        this.inFfmpeg = inFfmpeg;
        this.bytesPerPixel = bytesPerPixel;
        this.planes = planes;
        this.withAlpha = withAlpha;
    }

    static PixelFormat of(String fourCc) {
        return Stream.of(values())
                .filter(pixels -> pixels.name().equals(fourCc) || pixels.withAlpha.equals(fourCc))
                .findFirst()
                .orElseThrow(() -> new MediaException(
                        "its video comes as " + Values.printable(fourCc) + "; set colorFormat=uyvy"));
    }

    static PixelFormat of(Receiver.ColourFormat colours) {
        return of(colours.name());
    }

    boolean rgb() {
        return bytesPerPixel == 4;
    }

    /** Two pixels share their colour, so an odd last one is left out. */
    Size usable(Size size) {
        return rgb() ? size : new Size(size.width() & ~1, size.height());
    }

    /**
     * Returns how frames are to be read, which NDI says only of HDR. Its documentation has BT.601 for all that is small, yet its
     * runtime converts with BT.709 at every size. So BT.601 is for the sizes of SD television alone.
     *
     * @param stated the matrix that the route names, or {@link Colour#UNSPECIFIED}
     */
    Colour colour(Size size, String metadata, int stated) {
        if (metadata.contains("ndi_color_info") && metadata.contains("bt_2100")) {
            return new Colour(
                    Colour.BT2020,
                    metadata.contains("bt_2100_pq") ? Colour.PQ : Colour.HLG,
                    rgb() ? Colour.RGB : Colour.BT2020,
                    rgb());
        }
        boolean television = size.width() <= 720 && Set.of(480, 486, 576).contains(size.height());
        int matrix = stated != Colour.UNSPECIFIED ? stated : television ? Colour.BT601 : Colour.BT709;
        return new Colour(Colour.BT709, Colour.BT709, rgb() ? Colour.RGB : matrix, rgb());
    }

    /** Returns the metadata that a frame of these colours needs, if any. */
    static @Nullable String metadata(Colour colour) {
        return colour.hdr()
                ? "<ndi_color_info primaries=\"bt_2020\" transfer=\"bt_2100_"
                        + (colour.transfer() == Colour.PQ ? "pq" : "hlg") + "\" matrix=\"bt_2020\"/>"
                : null;
    }
}
