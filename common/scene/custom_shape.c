#include "scene/custom_shape.h"

#include "base/memory.h"
#include "base/random.h"

typedef struct InternedShape {
    CustomShape shape;
    struct InternedShape *next;
} InternedShape;

const CustomShape *custom_shape_intern(CustomShape shape) {
    static InternedShape *interned;
    const double properties[] = {shape.source, shape.count, shape.is_even, shape.area,
                                 shape.volume};
    const size_t bytes = (size_t)shape.count * sizeof(Vec);
    shape.hash = random_hash(random_hash(0, properties, sizeof properties), shape.points, bytes);
    for (const InternedShape *entry = interned; entry; entry = entry->next)
        if (entry->shape.hash == shape.hash && entry->shape.count == shape.count &&
            memcmp(entry->shape.points, shape.points, bytes) == 0)
            return &entry->shape;
    shape.points = memcpy(NEW(Vec, shape.count), shape.points, bytes);
    InternedShape *added = NEW(InternedShape, 1);
    *added = (InternedShape){shape, interned};
    interned = added;
    return &added->shape;
}
