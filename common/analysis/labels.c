#include "analysis/labels.h"

#include "base/memory.h"
#include "base/text.h"

/* Returns the label's number, and adds the label if it is new. */
static int number_of(Labels *self, const char *label) {
    int number = *label ? 0 : NO_LABEL;
    while (*label && number < self->count && !text_equal(self->names[number], label))
        number++;
    if (number == self->count)
        self->names[self->count++] = label;
    return number;
}

Labels labels_new(const Trajectory *trajectory) {
    const Problem *stored = &trajectory->reader.scene.problem, *present = trajectory->problem;
    Labels self = {0, NEW(const char *, stored->cell_count), NEW(int, present->cell_count)};
    for (int c = 0; c < stored->cell_count; c++)
        number_of(&self, stored->cells[c].label);
    for (int c = 0; c < present->cell_count; c++)
        self.of_cell[c] = number_of(&self, present->cells[c].label);
    return self;
}

void labels_free(Labels *labels) {
    FREE_ALL(labels->names, labels->of_cell);
}
