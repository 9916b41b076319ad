package io.camelmedia.internal.base.format;

import io.camelmedia.internal.base.Size;

/** How pixel values are to be read, in the code points of ITU-T H.273, which FFmpeg shares. */
public record Colour(int primaries, int transfer, int matrix, boolean fullRange) {
    public static final int RGB = 0;
    public static final int BT709 = 1;
    public static final int UNSPECIFIED = 2;
    public static final int BT601 = 6;
    public static final int BT2020 = 9;
    public static final int PQ = 16;
    public static final int HLG = 18;
    public static final Colour HD = new Colour(BT709, BT709, BT709, false);

    private static final int RESERVED = 3;
    private static final int XVYCC = 11;

    public boolean hdr() {
        return transfer == PQ || transfer == HLG;
    }

    /**
     * Fills in what players would assume for a frame of this size. Left unstated, the small rungs of an HD source
     * would be read as standard definition and change colour.
     */
    public Colour completedFor(Size size) {
        boolean standardDefinition = size.shortSide() <= 576 && Math.max(size.width(), size.height()) < 1280;
        int usual = standardDefinition ? BT601 : BT709;
        return new Colour(
                unstated(primaries) ? (hdr() ? BT2020 : BT709) : primaries,
                unstated(transfer) || transfer == XVYCC ? BT709 : transfer,
                matrix == UNSPECIFIED || matrix == RESERVED ? (hdr() ? BT2020 : usual) : matrix,
                fullRange);
    }

    private static boolean unstated(int code) {
        return code == 0 || code == UNSPECIFIED || code == RESERVED;
    }
}
