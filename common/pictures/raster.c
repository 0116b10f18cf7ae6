#include "pictures/raster.h"

#include "base/memory.h"
#include "base/numbers.h"

/* Samples per pixel along each axis. */
enum { SUPERSAMPLING = 2 };

Vec camera_project(const Camera *camera, Vec point) {
    const Vec seen = matrix_apply(camera->axes, vec_sub(point, camera->centre));
    return vec(camera->width / 2.0 + camera->scale * seen.x,
               camera->height / 2.0 - camera->scale * seen.y, seen.z);
}

Raster raster_new(const Camera *camera) {
    const int64_t samples = (int64_t)camera->width * camera->height * SUPERSAMPLING * SUPERSAMPLING;
    memory_require(10.0 * (double)samples, "a picture of this size");
    return (Raster){{camera->axes, camera->centre, SUPERSAMPLING * camera->scale,
                     SUPERSAMPLING * camera->width, SUPERSAMPLING * camera->height},
                    NEW(float, samples),
                    NEW(uint32_t, samples)};
}

void raster_free(Raster *raster) {
    free(raster->nearness);
    free(raster->colours);
}

uint32_t raster_pixel(Vec colour) {
    uint32_t packed = 0xff;
    for (int c = 0; c < 3; c++)
        packed = packed << 8 | (colour.at[c] < 1 ? (uint32_t)(255 * colour.at[c]) : 255);
    return packed;
}

/* A light from the upper left, a weaker one at the eye, and a highlight. */
static Vec shade(Vec colour, Vec normal) {
    const Vec light = {{-0.42, 0.63, 0.65}}, halfway = {{-0.23, 0.35, 0.908}};
    const double diffuse = vec_dot(normal, light),
                 specular = square(square(square(square(square(vec_dot(normal, halfway))))));
    return vec_step(
        vec_scale(0.25 + 0.28 * fabs(normal.z) + 0.55 * (diffuse > 0 ? diffuse : 0), colour),
        0.22 * specular, vec(1, 1, 1));
}

static Vec blend(Vec a, Vec b, Vec c, Vec barycentric) {
    return vec_step(vec_step(vec_scale(barycentric.x, a), barycentric.y, b), barycentric.z, c);
}

static bool is_inside(const Bounds *window, Vec point) {
    for (int a = 0; window && a < 3; a++)
        if (point.at[a] < window->low.at[a] || point.at[a] > window->high.at[a])
            return false;
    return true;
}

/* Returns twice the signed area of the triangle that (x, y) forms with an edge. */
static double edge_function(Vec from, Vec to, double x, double y) {
    return (to.x - x) * (from.y - y) - (from.x - x) * (to.y - y);
}

void raster_triangle(Raster *raster, const Vertex corners[3], const Bounds *window, BackFace back) {
    const Camera *camera = &raster->camera;
    const Vertex *a = &corners[0], *b = &corners[1], *c = &corners[2];
    const Vec p[3] = {camera_project(camera, a->position), camera_project(camera, b->position),
                      camera_project(camera, c->position)};
    const double area = edge_function(p[1], p[2], p[0].x, p[0].y);
    if (area == 0 || (area < 0 && (back == BACK_HIDDEN || !window)))
        return;
    const Bounds box = bounds_of(p, 3);
    const int left = (int)clamp(box.low.x, 0, camera->width),
              right = (int)clamp(box.high.x + 1, 0, camera->width);
    const int top = (int)clamp(box.low.y, 0, camera->height),
              bottom = (int)clamp(box.high.y + 1, 0, camera->height);
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++) {
            const Vec barycentric =
                vec_scale(1 / area, vec(edge_function(p[1], p[2], x + 0.5, y + 0.5),
                                        edge_function(p[2], p[0], x + 0.5, y + 0.5),
                                        edge_function(p[0], p[1], x + 0.5, y + 0.5)));
            const int64_t sample = (int64_t)y * camera->width + x;
            const float nearness = (float)vec_dot(barycentric, vec(p[0].z, p[1].z, p[2].z));
            if (barycentric.x < 0 || barycentric.y < 0 || barycentric.z < 0 ||
                (raster->colours[sample] && nearness <= raster->nearness[sample]) ||
                !is_inside(window, blend(a->position, b->position, c->position, barycentric)))
                continue;
            const Vec colour = blend(a->colour, b->colour, c->colour, barycentric);
            const Vec normal = matrix_apply(
                camera->axes, vec_unit(blend(a->normal, b->normal, c->normal, barycentric)));
            raster->nearness[sample] = nearness;
            raster->colours[sample] = raster_pixel(
                area > 0 ? shade(colour, normal) : vec_step(vec(0.3, 0.27, 0.27), 0.7, colour));
        }
}

void raster_resolve(const Raster *raster, uint32_t *pixels, int stride) {
    const int64_t width = raster->camera.width;
    for (int64_t y = 0; y < raster->camera.height / SUPERSAMPLING; y++)
        for (int64_t x = 0; x < width / SUPERSAMPLING; x++) {
            uint32_t sums[2] = {0}; /* each packs two channels, 16 bits apart */
            for (int s = 0; s < SUPERSAMPLING * SUPERSAMPLING; s++) {
                const uint32_t colour =
                    raster->colours[(SUPERSAMPLING * y + s / SUPERSAMPLING) * width +
                                    SUPERSAMPLING * x + s % SUPERSAMPLING];
                sums[0] += colour & 0x00ff00ff;
                sums[1] += colour >> 8 & 0x00ff00ff;
            }
            pixels[y * stride + x] = (sums[0] / (SUPERSAMPLING * SUPERSAMPLING) & 0x00ff00ff) |
                                     (sums[1] / (SUPERSAMPLING * SUPERSAMPLING) & 0x00ff00ff) << 8;
        }
}
