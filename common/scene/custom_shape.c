#include "scene/custom_shape.h"

#include "base/memory.h"
#include "base/random.h"

typedef struct Kept {
    Form form;
    struct Kept *next;
} Kept;

const Form *form_keep(Form form) {
    static Kept *all;
    const double traits[] = {form.source, form.count, form.is_even, form.area, form.volume};
    const size_t bytes = (size_t)form.count * sizeof(Vec);
    form.hash = random_hash(random_hash(0, traits, sizeof traits), form.points, bytes);
    for (const Kept *kept = all; kept; kept = kept->next)
        if (kept->form.hash == form.hash && kept->form.count == form.count &&
            memcmp(kept->form.points, form.points, bytes) == 0)
            return &kept->form;
    form.points = memcpy(NEW(Vec, form.count), form.points, bytes);
    Kept *added = NEW(Kept, 1);
    *added = (Kept){form, all};
    all = added;
    return &added->form;
}
