/* What a large run stands on: memory limits, the search for neighbours, and the dealing of cells.
 */
#include "base/limits.h"
#include "base/numbers.h"
#include "base/random.h"
#include "check.h"
#include "files/scratch.h"
#include "files/stream.h"
#include "gaps/neighbours.h"
#include "step/load_balance.h"

static void put_file(const char *directory, const char *name, const char *text) {
    char *folder = text_format("%s/%s", scratch_directory(), directory),
         *path = text_format("%s/%s", folder, name);
    stream_make_directories(folder);
    FILE *file = fopen(path, "we");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
    FREE_ALL(folder, path);
}

static Limits limits_in(const char *groups) {
    put_file(".", "groups", groups);
    char *path = text_format("%s/groups", scratch_directory());
    const Limits limits = limits_read(path, scratch_directory());
    free(path);
    return limits;
}

static void nested_limits(void) {
    put_file("job", "memory.max", "200000000\n");
    put_file("job/step", "memory.max", "max\n");
    put_file("job/step/task0", "memory.max", "90000000\n");
    const Limits first = limits_in("0::/job/step/task0\n"),
                 second = limits_in("0::/job/step/task1\n");
    CHECK(first.count == 3 && first.all[1].bytes == 9e7 && first.all[2].bytes == 2e8);
    CHECK(second.count == 2 && second.all[1].key == first.all[2].key);
    CHECK(first.all[1].key != first.all[2].key);

    put_file("memory", "memory.limit_in_bytes", "9223372036854771712\n");
    put_file("memory/slurm/job", "memory.limit_in_bytes", "300000000\n");
    const Limits old = limits_in("7:cpu,cpuacct:/job\n4:memory:/slurm/job/step\n0::/\n");
    CHECK(old.count == 2 && old.all[1].bytes == 3e8);
}

/* Some lie periods away, and some are larger than the box. */
static Bounds random_box(Random *random, const Domain *domain) {
    Vec centre = domain_size(domain);
    for (int a = 0; a < 3; a++)
        centre.at[a] *= random_between(random, -3, 3);
    return bounds_grown((Bounds){centre, centre},
                        random_index(random, 50) ? random_between(random, 0.1, 4) : 40);
}

static void neighbours_are_all_pairs(void) {
    enum { CELLS = 300 };
    for (int periodic = 0; periodic < 2; periodic++) {
        const Domain domain = {{120, 20, 70}, 0.5, periodic};
        Random random = random_start(periodic, "boxes");
        CellBox all[CELLS], own[CELLS];
        int count = 0;
        for (int c = 0; c < CELLS; c++) {
            all[c] =
                (CellBox){random_box(&random, &domain), c, c % ranks_count(), c / ranks_count()};
            if (all[c].rank == ranks_this())
                own[count++] = all[c];
        }
        const Neighbours pairs = neighbours_find(&domain, own, count);
        int64_t expected = 0, sum = 0;
        for (int m = 0; m < count; m++)
            for (int c = 0; c < CELLS; c++) {
                Vec shifts[MOST_IMAGES];
                const bool near =
                    domain_images_near(&domain, &own[m].bounds, &all[c].bounds, 0, shifts);
                expected += near;
                sum += (int64_t)near * (m + 1) * c;
            }
        for (int64_t p = 0; p < pairs.count; p++)
            sum -= (int64_t)(pairs.all[p].index + 1) * pairs.all[p].other.number;
        CHECK(pairs.count == expected && sum == 0 && expected > (int64_t)2 * count);
        free(pairs.all);
    }
}

/* Each cell is a point, at a random place; every tenth is of a smaller size. */
static Scene scattered_scene(int count) {
    Scene scene = scene_new(&(Domain){{48, 8, 48}, 2});
    Random random = random_start(1, "cells");
    for (int c = 0; c < count; c++) {
        const Cell cell = {.sites = {1, c % 10 ? 99 : 29}};
        const Vec place = vec(random_between(&random, -96, 96), 8, random_between(&random, 0, 960));
        scene_add_cells(&scene, &cell, 1, &place);
    }
    return scene;
}

static void cells_are_assigned_near_and_evenly(void) {
    enum { CELLS = 2003 };
    Scene scene = scattered_scene(CELLS);
    const Problem *problem = &scene.problem;
    const Grid grid = grid_new(&problem->domain);
    Partition blocks = partition_in_blocks(problem);
    Scene share = {*problem, .partition = &blocks};
    for (int c = CELLS - 1; c >= 0; c--)
        if (partition_owns(&blocks, c))
            share.frame.position = scene_positions(&scene, c);
    Partition balanced = load_balance_scene(&share);
    Bounds column;
    for (int a = 0; a < 3; a++) {
        column.low.at[a] = grid.h * grid.own[a].first;
        column.high.at[a] = grid.h * (grid.own[a].first + grid.own[a].count);
    }
    double cost = 0, away = 0;
    for (int c = 0; c < CELLS; c++) {
        const Vec place = domain_fold(&problem->domain, *scene_positions(&scene, c));
        cost += partition_owns(&balanced, c) * (1 + problem->cells[c].sites.sample);
        away += partition_owns(&balanced, c) *
                bounds_distance(&(Bounds){place, place}, vec(0, 0, 0), &column);
    }
    CHECK_NEAR(cost, (1802 * 100 + 201 * 30.0) / ranks_count(), 100);
    /* By chance, an even share of them ends about 1 µm from the side of a column. */
    CHECK_BELOW(away / (double)balanced.own.of[PLACE_CELL], 1);
    partition_free(&blocks);
    partition_free(&balanced);
    scene_free(&scene);
}

int main(int argc, char **argv) {
    static const Case cases[] = {
        {"nested_limits", nested_limits},
        {"neighbours_are_all_pairs", neighbours_are_all_pairs},
        {"cells_are_assigned_near_and_evenly", cells_are_assigned_near_and_evenly}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
