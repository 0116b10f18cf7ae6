#include "setup/positions.h"

#include "base/fail.h"
#include "base/memory.h"
#include "base/units.h"
#include "files/textfile.h"

enum { COLUMNS = 6 };

/* The rotation is Rz(gamma) Ry(beta) Rx(alpha) about fixed axes, applied to a disc whose axis is
 * y. */
static Pose pose_of(const double values[COLUMNS]) {
    Pose pose = {vec(values[0], values[1], values[2]), matrix_diagonal(vec(1, 1, 1))};
    for (int a = 0; a < 3; a++)
        pose.map = matrix_product(
            matrix_rotation(vec(a == 0, a == 1, a == 2), values[3 + a] / IN_DEGREES), pose.map);
    return pose;
}

static int count_from(const TextFile *file, double value) {
    REQUIRE(value >= 0 && value <= MOST_CELLS && value == floor(value),
            "'%s' line %d: %g is not a count of cells from 0 to %d", file->name, file->line, value,
            MOST_CELLS);
    return (int)value;
}

void positions_parse(char *bytes, size_t size, const char *name, CellKind kind, Poses *poses) {
    textfile_decode(bytes, size);
    TextFile file = {name, bytes};
    int counts[2] = {0}, count_total = 0, rows = 0;
    for (char *line; (line = textfile_line(&file));) {
        double values[COLUMNS];
        const int found = textfile_numbers(&file, line, values, COLUMNS);
        if (rows + poses->uncounted == 0 && count_total + found <= 2) {
            for (int i = 0; i < found; i++)
                counts[count_total++] = count_from(&file, values[i]);
            continue;
        }
        REQUIRE(count_total > 0, "'%s' line %d: the file must start with the count of cells", name,
                file.line);
        REQUIRE(count_total == 1 || kind == KIND_RBC || kind == KIND_PLATELET,
                "'%s' has the older form, of red cells and platelets", name);
        REQUIRE(found == COLUMNS, "'%s' line %d has %d numbers, not x, y, z and three angles%s",
                name, file.line, found, found > COLUMNS ? "; the decimal mark is a point" : "");
        if (rows == counts[0] + counts[1]) {
            poses->uncounted++;
            continue;
        }
        if (count_total == 1 || (rows < counts[0]) == (kind == KIND_RBC)) {
            RESERVE(poses->poses, poses->capacity, poses->count + 1);
            poses->poses[poses->count++] = pose_of(values);
        }
        rows++;
    }
    REQUIRE(count_total > 0, "'%s' is empty; it must start with the count of cells", name);
    REQUIRE(rows == counts[0] + counts[1], "'%s' ends at line %d, after %d of its %d cells", name,
            file.line, rows, counts[0] + counts[1]);
}
