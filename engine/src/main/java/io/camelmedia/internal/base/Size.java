package io.camelmedia.internal.base;

/** A frame's size in pixels. */
public record Size(int width, int height) {
    public int shortSide() {
        return Math.min(width, height);
    }

    public long pixels() {
        return (long) width * height;
    }

    public Size transposed() {
        return new Size(height, width);
    }

    /** Returns the size with square pixels. The height stays, so no line is lost or invented. */
    public Size withPixelAspect(Rational aspect) {
        return new Size((int) Math.max(1, Math.round(width * aspect.value())), height);
    }

    /** Returns the largest even size of this shape that fits in the box. */
    public Size fitInside(Size box) {
        double scale = Math.min((double) box.width / width, (double) box.height / height);
        return new Size(even(width * scale, box.width), even(height * scale, box.height));
    }

    private static int even(double length, int most) {
        return Math.max(2, Math.min(2 * (int) Math.round(length / 2), most & ~1));
    }

    @Override
    public String toString() {
        return width + "x" + height;
    }
}
