#include "pictures/animation.h"

#include <gd.h>
#include <math.h>
#include <stdint.h>

#include "base/fail.h"

static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned count) {
    return fwrite(bytes, 1, count, file) == count ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

void animation_write_png(cairo_surface_t *picture, FILE *file) {
    const cairo_status_t status = cairo_surface_write_to_png_stream(picture, write_bytes, file);
    if (status != CAIRO_STATUS_SUCCESS)
        fail(EXIT_SYSTEM, "cannot write the picture: %s", cairo_status_to_string(status));
    cairo_surface_destroy(picture);
}

/* Reduces the picture to a palette without dithering, which would flicker between pictures. */
static gdImagePtr to_palette(cairo_surface_t *picture) {
    const int width = cairo_image_surface_get_width(picture),
              height = cairo_image_surface_get_height(picture),
              stride = cairo_image_surface_get_stride(picture) / 4;
    cairo_surface_flush(picture);
    const uint32_t *pixels = (const uint32_t *)(void *)cairo_image_surface_get_data(picture);
    gdImagePtr image = gdImageCreateTrueColor(width, height);
    for (int64_t i = 0; image && i < (int64_t)width * height; i++)
        gdImageTrueColorPixel(image, i % width, i / width) =
            (int)(pixels[i / width * stride + i % width] & 0xffffff);
    gdImagePtr reduced = image ? gdImageCreatePaletteFromTrueColor(image, 0, gdMaxColors) : NULL;
    if (!reduced)
        fail(EXIT_SYSTEM, "out of memory for a picture of the film");
    gdImageColorMatch(image, reduced);
    gdImageDestroy(image);
    return reduced;
}

/* A GIF counts time in hundredths of a second. */
void animation_add(Animation *animation, cairo_surface_t *picture) {
    gdImagePtr image = to_palette(picture);
    if (animation->count == 0)
        gdImageGifAnimBegin(image, animation->file, 0, 0);
    const long start_time = lround(100 * animation->count / animation->rate);
    animation->count++;
    gdImageGifAnimAdd(image, animation->file, 1, 0, 0,
                      (int)(lround(100 * animation->count / animation->rate) - start_time),
                      gdDisposalNone, NULL);
    gdImageDestroy(image);
    cairo_surface_destroy(picture);
}

void animation_end(const Animation *animation) {
    gdImageGifAnimEnd(animation->file);
}
