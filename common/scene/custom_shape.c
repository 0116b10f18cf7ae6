#include "scene/custom_shape.h"

#include "base/memory.h"
#include "base/random.h"

typedef struct Kept {
    CustomShape shape;
    struct Kept *next;
} Kept;

const CustomShape *custom_shape_keep(CustomShape shape) {
    static Kept *all;
    const double traits[] = {shape.source, shape.count, shape.is_even, shape.area, shape.volume};
    const size_t bytes = (size_t)shape.count * sizeof(Vec);
    shape.hash = random_hash(random_hash(0, traits, sizeof traits), shape.points, bytes);
    for (const Kept *kept = all; kept; kept = kept->next)
        if (kept->shape.hash == shape.hash && kept->shape.count == shape.count &&
            memcmp(kept->shape.points, shape.points, bytes) == 0)
            return &kept->shape;
    shape.points = memcpy(NEW(Vec, shape.count), shape.points, bytes);
    Kept *added = NEW(Kept, 1);
    *added = (Kept){shape, all};
    all = added;
    return &added->shape;
}
