#include "guards/parting.h"

#include "base/numbers.h"
#include "kinds/kind.h"

/* A rigid cell meets its contacts in so many turns, until it lacks only this share of the deepest.
 */
enum { MOST_TURNS = 8 };
static const double CLOSE_ENOUGH = 0.1;

/* The one move that stands for many: as long as the longest if they agree, and zero if they cancel.
 */
static Vec common_move(const Vec *moves, int count) {
    double longest = 0, total = 0;
    Vec sum = vec(0, 0, 0);
    for (int i = 0; i < count; i++) {
        sum = vec_add(sum, moves[i]);
        total += vec_norm(moves[i]);
        longest = fmax(longest, vec_norm(moves[i]));
    }
    return total > 0 ? vec_scale(longest / total, sum) : sum;
}

typedef struct {
    Vec centre, shift, turn;
} RigidMove;

typedef struct {
    Vec arm, away;
    double lack;
} Push;

static Push deepest_push(const Member *member, const Vec *wanted, const RigidMove *move) {
    Push deepest = {0};
    for (int i = 0; i < member->cell->sites.data; i++) {
        if (vec_dot(wanted[i], wanted[i]) == 0)
            continue;
        const Vec arm = vec_sub(member->position[i], move->centre), away = vec_unit(wanted[i]);
        const Vec made = vec_add(move->shift, vec_cross(move->turn, arm));
        const double lack = vec_dot(vec_sub(wanted[i], made), away);
        deepest = lack > deepest.lack ? (Push){arm, away, lack} : deepest;
    }
    return deepest;
}

/* A wedged cell can get free only by turning. In each turn, a push at the site that lacks most
 * moves the cell as it would a sphere of the same mean radius R in Stokes flow:
 *
 *     shift = F,    turn = 3 / (4 R^2) arm x F. */
static void move_rigid(const Member *member, const Vec *wanted) {
    const int count = member->cell->sites.data;
    RigidMove move = {vec_mean(member->position, count)};
    Push push = deepest_push(member, wanted, &move);
    if (push.lack == 0)
        return;
    double squares = 0;
    for (int i = 0; i < count; i++)
        squares += square(vec_distance(member->position[i], move.centre));
    const double turning = 0.75 * count / squares, enough = CLOSE_ENOUGH * push.lack;
    for (int turns = 0; turns < MOST_TURNS && push.lack > enough; turns++) {
        const Vec torque = vec_cross(push.arm, push.away);
        const double force = push.lack / (1 + turning * vec_dot(torque, torque));
        move.shift = vec_step(move.shift, force, push.away);
        move.turn = vec_step(move.turn, force * turning, torque);
        push = deepest_push(member, wanted, &move);
    }
    const Matrix rotation = matrix_rotation(vec_unit(move.turn), vec_norm(move.turn));
    for (int i = 0; i < count; i++)
        member->position[i] =
            vec_add(vec_add(move.centre, move.shift),
                    matrix_apply(rotation, vec_sub(member->position[i], move.centre)));
}

/* A stiff cell moves as a whole: a dent in it would spring back through the fluid, and drive it on
 * into the other surface. */
void parting_move(const Member *member, const Vec *wanted) {
    if (cell_is_rigid(member->cell)) {
        move_rigid(member, wanted);
        return;
    }
    const int count = member->cell->sites.data;
    const bool whole = cell_is_stiff(member->cell);
    const Vec common = whole ? common_move(wanted, count) : vec(0, 0, 0);
    for (int i = 0; i < count; i++)
        member->position[i] = vec_add(member->position[i], whole ? common : wanted[i]);
}
