/* A guard changes the physics where the grid or the sites no longer resolve it, to keep a run
 * alive. Each can be turned off, and the time for which it acts on each cell is recorded.
 * rbfib-method(7) tells what each does to results.
 *
 * Unless a derivation is given, a guard's thresholds were found by trial, on the coarse, dense and
 * fast blood of tests/contact.bats. pipelines/guards takes each guard away in turn. */
#pragma once

#include "base/complete.h"
#include "membrane/cells.h"

/* What a guard works on. */
typedef struct {
    Cells *cells;
    bool *acts; /* for each own cell: whether the guard changes it in the present step */
    void *own;  /* from its `open` */
} Watch;

/* Forces on some of the own data sites. */
typedef struct {
    const Vec *force; /* for each own site */
    const int *sites; /* those that have one, in order */
    int count;
} SiteForces;

/* A sign that shorter cycles may be needed. */
typedef struct {
    int site; /* an own one; NO_SITE if there is no such sign */
    const char *words;
} Warning;

/* A guard has those of these that it needs. All ranks call them together. */
typedef struct {
    void *(*open)(Cells *cells);
    void (*close)(void *own);

    /* These move the sites: after a refresh, for the cycle to come; and after each step. The step
     * is given as it is before any cut. */
    void (*at_refresh)(Watch *watch, double cycle_time);
    void (*after_step)(Watch *watch, double whole_step);

    /* A guard that adds or changes a force gives its energy too, for the own cells. */
    SiteForces (*forces)(const Watch *watch);
    double (*energy)(const Watch *watch);

    Warning (*warning)(const Watch *watch);

    bool is_urgent; /* while it acts, it must do so about as often as at an unlagged step */
} GuardHooks;

typedef struct {
    const char *deed; /* for the closing note */

    /* Decides from the measures of a refresh where to act, and sets `acts`. It moves nothing, and
     * keeps nothing from earlier calls, so a report can call it on any frame. */
    void (*inspect)(Watch *watch);

    GuardHooks hooks;
} Guard;

#define DECLARE_GUARD(ID, ...) extern const Guard ID##_GUARD;
GUARD_LIST(DECLARE_GUARD)

/* The `inspect` of a guard that always acts on a membrane. Only contact acts on a rigid cell. */
void guard_acts_on_flexible(Watch *watch);
