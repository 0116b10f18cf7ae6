#include "analysis/bonds.h"

#include "adhesion/receptors.h"
#include "base/memory.h"
#include "base/order.h"

/* Omits a bond whose partner has just left an open vessel. */
BondList bonds_list(const Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    const Frame *frame = &trajectory->frame;
    BondList list = {NEW(Bond, frame->counts.of[PLACE_RECEPTOR])};
    for (int c = 0, r = 0; c < problem->cell_count; c++)
        for (int receptor = 0; receptor < problem->cells[c].receptors; receptor++, r++) {
            if (frame->bond_injury[r] == NO_INJURY)
                continue;
            const bool to_wall = frame->bond_partner[r] == NO_PARTNER;
            const int partner =
                to_wall ? NO_PARTNER : problem_find_cell(problem, frame->bond_partner[r]);
            const Vec point = surface_point_value(trajectory_positions(trajectory, c),
                                                  receptors_points(&problem->cells[c])[receptor]);
            if (to_wall || partner >= 0)
                list.all[list.count++] = (Bond){c,
                                                partner,
                                                frame->bond_injury[r],
                                                point,
                                                vec_sub(frame->bond_end[r], point),
                                                frame->bond_force[r]};
        }
    return list;
}

static void add_bond_end(CellBonds *totals, const Bond *bond, double sign) {
    totals->count++;
    totals->firm += bond->injury == FIRM_BOND;
    totals->to_wall += bond->partner == NO_PARTNER;
    totals->force = vec_step(totals->force, sign, bond->force);
    totals->largest = fmax(totals->largest, vec_norm(bond->force));
}

/* Sets is_anchored by union-find over the bonds. The wall is an extra item, numbered `count`. */
static void find_anchored(const BondList *list, int count, CellBonds *cell_bonds) {
    int *parent = separate_sets(NEW(int, count + 1), count + 1);
    for (const Bond *bond = list->all; bond < list->all + list->count; bond++)
        join_sets(parent, bond->cell, bond->partner == NO_PARTNER ? count : bond->partner);
    for (int c = 0; c < count; c++)
        cell_bonds[c].is_anchored = find_root(parent, c) == find_root(parent, count);
    free(parent);
}

CellBonds *bonds_per_cell(const Trajectory *trajectory) {
    const Problem *problem = trajectory->problem;
    CellBonds *cell_bonds = NEW(CellBonds, problem->cell_count);
    const BondList list = bonds_list(trajectory);
    for (const Bond *bond = list.all; bond < list.all + list.count; bond++) {
        add_bond_end(&cell_bonds[bond->cell], bond, 1);
        if (bond->partner != NO_PARTNER)
            add_bond_end(&cell_bonds[bond->partner], bond, -1);
    }
    for (int c = 0, adhesive = 0; c < problem->cell_count; c++)
        if (problem->cells[c].receptors > 0)
            cell_bonds[c].formed = trajectory->frame.bonds_formed[adhesive++];
    find_anchored(&list, problem->cell_count, cell_bonds);
    free(list.all);
    return cell_bonds;
}

double bonds_energy(const Trajectory *trajectory) {
    const BondList list = bonds_list(trajectory);
    double energy = 0;
    for (const Bond *bond = list.all; bond < list.all + list.count; bond++)
        energy += vec_dot(bond->force, bond->force) /
                  (2 * injury_spring(problem_chemistry(trajectory->problem, bond->injury)));
    free(list.all);
    return energy;
}
