#include "forces/touch.h"

static bool is_nearer(const Touch *touch, const Touch *other) {
    return touch_share(other) == 0 ||
           touch_gap(touch) - touch->rest_gap < touch_gap(other) - other->rest_gap;
}

void touches_add(Touches touches, int site, Touch touch, bool has_film) {
    Touch *nearest = &touches.of[NEAREST][site], *second = &touches.of[SECOND][site];
    if (has_film && is_nearer(&touch, nearest)) {
        const Touch farther = *nearest;
        *nearest = touch;
        touch = farther;
    }
    if (touch_share(&touch) > 0 && is_nearer(&touch, second))
        *second = touch;
}
