/* The vector gathers and scatters, and a sheet's measures, against plain loops. */
#include "check.h"
#include "shell.h"

static const double ROUNDING = BY_PRECISION(2e-5, 1e-11);

/* Counts that fill their last block, and that leave one site in it. */
static const int COUNTS[] = {FEWEST_SITES, 97, 400, 625};

static void check_same_quads(const Quad *a, const Quad *b, int count) {
    for (int k = 0; k < 4 * count; k++)
        CHECK(a[k / 4][k % 4] == b[k / 4][k % 4]);
}

/* Sums may go to one point twice. The values are whole, so their order does not matter. */
static void gathers_are_the_plain_ones(void) {
    enum { POINTS = 37 };
    Random random = random_start(1, "offsets");
    for (int trial = 0; trial < 20; trial++) {
        const int add = trial % 2;
        Quad tuned[POINTS], plain[POINTS];
        for (int i = 0; i < POINTS; i++)
            tuned[i] = plain[i] = quad_of(vec(i, 100 + i, 200 + i), 300 + i);
        int from[LANES], to[LANES];
        for (int i = 0; i < LANES; i++) {
            from[i] = quad_offset(random_index(&random, POINTS));
            to[i] = quad_offset(add ? random_index(&random, 5) : (trial + 7 * i) % POINTS);
        }
        const Quads got = quads_gather(tuned, from);
        for (int i = 0; i < LANES; i++)
            check_same_quads(&(Quad){got.v.x[i], got.v.y[i], got.v.z[i], got.s[i]},
                             &plain[from[i] / quad_offset(1)], 1);
        quads_scatter(tuned, to, got, add);
        quads_scatter_plainly(plain, to, quads_gather_plainly(plain, from), add);
        check_same_quads(tuned, plain, POINTS);
    }
}

/* Far from the origin, which single precision must not feel. */
static void measures_are_the_plain_sums(void) {
    for (int c = 0; c < LENGTH(COUNTS); c++) {
        Shell *s = shell_new((Cell){KIND_RBC}, COUNTS[c], 0.08);
        const Vec shift = vec(1000, -30, 7);
        double areas[ROOM], area = 0;
        Vec outward[ROOM], moment = vec(0, 0, 0);
        const double volume = plain_volume(s->position, s->count, outward);
        plain_areas(s->position, s->count, areas);
        for (int i = 0; i < s->count; i++)
            s->position[i] = vec_add(s->position[i], shift);
        site_mesh_update(&s->mesh, s->position);
        for (int i = 0; i < s->count; i++) {
            CHECK_NEAR(s->point[i][3] / areas[i], 1, ROUNDING);
            CHECK_NEAR(s->normal[i][3] / vec_norm(outward[i]), 1, ROUNDING);
            CHECK_BELOW(vec_distance(quad_vec(s->normal[i]), vec_unit(outward[i])), ROUNDING);
            area += areas[i];
            moment = vec_step(moment, areas[i], s->position[i]);
        }
        for (int i = s->count; i < rings_padded(s->count); i++)
            CHECK(s->point[i][3] == 0 && s->normal[i][3] == 0);
        CHECK_NEAR(s->mesh.area / area, 1, ROUNDING);
        CHECK_NEAR(s->mesh.volume / volume, 1, ROUNDING);
        CHECK_BELOW(
            vec_distance(vec_add(s->mesh.origin, s->mesh.centre), vec_scale(1 / area, moment)),
            ROUNDING);
        shell_free(s);
    }
}

static void check_twist(Twist twist, Twist expected) {
    CHECK_BELOW(vec_distance(twist.velocity, expected.velocity), ROUNDING);
    CHECK_BELOW(vec_distance(twist.spin, expected.spin), ROUNDING);
}

/* Swelling about the centre has no rigid part. */
static void fits_find_the_rigid_motion(void) {
    const Twist twist = {{{1, -2, 0.5}}, {{0.3, 0.2, -0.4}}};
    for (int c = 0; c < LENGTH(COUNTS); c++) {
        Shell *s = shell_new((Cell){KIND_RBC}, COUNTS[c], 0.2);
        Quad velocity[ROOM] = {{0}}, force[ROOM] = {{0}};
        for (int i = 0; i < s->count; i++) {
            const Vec arm = vec_sub(quad_vec(s->point[i]), s->mesh.centre);
            velocity[i] =
                quad_of(vec_step(vec_add(twist.velocity, vec_cross(twist.spin, arm)), 0.7, arm), 0);
            force[i] = s->point[i][3] * velocity[i];
        }
        check_twist(site_mesh_fit(&s->mesh, velocity), twist);
        check_twist(site_mesh_fit_forces(&s->mesh, force), twist);
        shell_free(s);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"gathers_are_the_plain_ones", gathers_are_the_plain_ones},
                                 {"measures_are_the_plain_sums", measures_are_the_plain_sums},
                                 {"fits_find_the_rigid_motion", fits_find_the_rigid_motion}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
