#include "pictures/picture.h"

#include "analysis/axes.h"
#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "pictures/adhesion.h"

const Option PICTURE_OPTIONS[] = {
    {"--view", OPTION_CHOICE, "oblique|side|top|front|x|y|z",
     "where to look from: side is along the vorticity, and front faces the flow",
     .usual = "oblique, or straight at a slice"},
    {"--follow", OPTION_INTEGER, "CELL", "keep this cell in the middle", .most = INT32_MAX},
    {"--zoom", OPTION_QUANTITY, "N", "magnify by this factor", DIM_NUMBER, SIGN_POSITIVE,
     .fallback = "1"},
    {"--color", OPTION_CHOICE, COLOURING_CHOICES "|solute:NAME",
     "what the colours show, on the cells, on the wall, or for a solute on the --slice; material "
     "marks the two dimples, to follow the membrane",
     .fallback = "kind"},
    {"--whole", OPTION_FLAG, NULL,
     "draw each cell once and whole, not its periodic images cut at the box's faces"},
    {"--cutaway", OPTION_FLAG, NULL,
     "leave out the wall and the cells in front of the middle, or of the cell that is followed"},
    {"--slice", OPTION_TEXT, "x|y|z=POSITION",
     "cut the box open at this plane, and show the fluid's speed and the outlines on it"},
    {"--width", OPTION_INTEGER, "N", "in pixels", .least = 32, .most = 8192, .fallback = "960"},
    {"--height", OPTION_INTEGER, "N", "in pixels", .least = 32, .most = 8192,
     .usual = "3/4 of the width"},
    {0},
};

static const double MOST_ZOOM = 1000;

static Matrix view_from(const Domain *domain, int choice) {
    const FlowAxes flow = axes_of_flow(domain);
    const Vec up = vec(0, 1, 0);
    const Vec eyes[] = {
        vec(-0.48, 0.42, 0.77), flow.vorticity, up, flow.along, vec(1, 0, 0), up, vec(0, 0, 1)};
    const Vec eye = vec_unit(eyes[choice]),
              right = eye.y == 1 ? vec(1, 0, 0) : vec_unit(vec_cross(up, eye));
    return (Matrix){{right, vec_cross(eye, right), eye}};
}

/* A slice is edge-on, and rejected, if the sine of its angle to the line of sight is below this. */
static const double LEAST_VIEW_SINE = 0.05;

static const char *solute_shown(const Args *args) {
    const char *colon = strchr(args_text(args, "--color"), ':');
    return colon ? colon + 1 : NULL;
}

static void choose_view(Picture *self, const Args *args, Trajectory *trajectory) {
    enum { OBLIQUE, ALONG_X = 4 };
    args_exclude(args, "--slice", "--whole");
    args_exclude(args, "--slice", "--cutaway");
    self->sliced = args_given(args, "--slice");
    const char *solute = solute_shown(args);
    REQUIRE(!solute || self->sliced, "--color solute:%s needs a --slice, such as z=8", solute);
    if (self->sliced)
        self->slice = slice_new(args_text(args, "--slice"), solute, trajectory);
    const int axis = self->slice.plane.axis, usual = self->sliced ? ALONG_X + axis : OBLIQUE;
    self->view = view_from(&trajectory->problem->domain,
                           args_given(args, "--view") ? args_choice(args, "--view") : usual);
    REQUIRE(!self->sliced || fabs(self->view.row[2].at[axis]) > LEAST_VIEW_SINE,
            "--view %s sees --slice %s from its edge; leave --view out", args_text(args, "--view"),
            args_text(args, "--slice"));
}

/* Returns the followed cell's index in the present frame, or -1. In an open vessel it may be absent
 * from some frames. */
static int followed_cell(const Picture *self, const Problem *problem) {
    REQUIRE(self->follow < problem->cell_count || problem->domain.is_open,
            "--follow %d names no cell: there are %d, numbered from 0", self->follow,
            problem->cell_count);
    return self->follow < 0 ? -1 : problem_find_cell(problem, self->follow);
}

static void check_follow(const Picture *self, Trajectory *trajectory) {
    bool found = self->follow < 0 || !trajectory->problem->domain.is_open;
    for (int index = trajectory->first; index <= trajectory->last && !found; index++) {
        trajectory_read(trajectory, index);
        found = followed_cell(self, trajectory->problem) >= 0;
    }
    REQUIRE(found, "--follow %d names no cell of those frames; ib-analyze cells lists them",
            self->follow);
    followed_cell(self, trajectory->problem);
}

Picture picture_new(const Args *args, Trajectory *trajectory) {
    const int width = (int)args_integer(args, "--width");
    Picture picture = {.width = width,
                       args_count_or(args, "--height", width * 3 / 4),
                       args_quantity(args, "--zoom"),
                       args_count_or(args, "--follow", -1),
                       args_given(args, "--whole"),
                       args_given(args, "--cutaway")};
    check_follow(&picture, trajectory);
    REQUIRE(picture.zoom <= MOST_ZOOM && picture.zoom >= 1 / MOST_ZOOM,
            "--zoom %g is outside the limits of %g to %g", picture.zoom, 1 / MOST_ZOOM, MOST_ZOOM);
    choose_view(&picture, args, trajectory);
    picture.colouring =
        colouring_new(solute_shown(args) ? 0 : args_choice(args, "--color"), trajectory);
    picture.wall = mesh_of_wall(trajectory->problem);
    return picture;
}

void picture_free(Picture *picture) {
    mesh_free(&picture->wall);
}

/* The region to draw (`window`, one period of the box), with its camera and raster. */
typedef struct {
    const Domain *domain;
    Bounds window;
    Camera camera;
    Raster raster;
    Bounds clip; /* the part of the window behind a slice */
    Plane plane;
    int followed; /* the followed cell's index, or -1 */
} Viewport;

static Viewport viewport_new(const Picture *picture, const Trajectory *trajectory) {
    const Domain *domain = &trajectory->problem->domain;
    const Vec size = domain_size(domain), period = domain_period(domain);
    Viewport viewport = {domain,
                         {vec(0, 0, 0), size},
                         {picture->view, vec_scale(0.5, size), 0, picture->width, picture->height}};
    viewport.followed = followed_cell(picture, trajectory->problem);
    if (viewport.followed >= 0) {
        const Vec centre =
            domain_fold(domain, vec_mean(trajectory_positions(trajectory, viewport.followed),
                                         trajectory->problem->cells[viewport.followed].sites.data));
        for (int a = 0; a < 3; a++)
            viewport.window.low.at[a] =
                period.at[a] > 0 && !(a == 1 && picture->sliced && domain_is_sheared(domain))
                    ? centre.at[a] - size.at[a] / 2
                    : 0;
        viewport.window.high = vec_add(viewport.window.low, size);
        viewport.camera.centre = centre;
    }
    double extent[2] = {0};
    for (int k = 0; k < 6; k++)
        extent[k / 3] += fabs(picture->view.row[k / 3].at[k % 3]) * size.at[k % 3];
    viewport.camera.scale = (picture->sliced ? 0.78 : 0.86) * picture->zoom *
                            fmin(picture->width / extent[0], picture->height / extent[1]);
    viewport.raster = raster_new(&viewport.camera);
    viewport.clip = viewport.window;
    viewport.plane = picture->slice.plane;
    if (picture->sliced) {
        const int a = viewport.plane.axis;
        const double low = viewport.window.low.at[a];
        if (viewport.followed >= 0 && period.at[a] > 0)
            viewport.plane.position = low + wrap(viewport.plane.position - low, period.at[a]);
        (picture->view.row[2].at[a] > 0 ? &viewport.clip.high : &viewport.clip.low)->at[a] =
            viewport.plane.position;
    }
    return viewport;
}

typedef struct {
    MeshPiece piece;
    BackFace back;
    /* What to omit in front of the camera's centre. */
    enum { OMIT_NOTHING, OMIT_BODY, OMIT_TRIANGLES } cut;
} Body;

static bool is_in_front(const Camera *camera, Vec point) {
    return vec_dot(vec_sub(point, camera->centre), camera->axes.row[2]) > 0;
}

/* Returns whether any periodic image of the body is drawn. */
static bool draw_body(Viewport *viewport, const Body *body, bool whole) {
    bool shown = false;
    const MeshPiece *piece = &body->piece;
    const Vec apart = vec_sub(bounds_middle(&piece->bounds), bounds_middle(&viewport->window));
    Vec shifts[MOST_IMAGES] = {vec_sub(domain_shortest(viewport->domain, apart), apart)};
    const int images =
        whole ? 1
              : domain_images_near(viewport->domain, &piece->bounds, &viewport->clip, 0, shifts);
    for (int image = 0; image < images; image++) {
        if (body->cut == OMIT_BODY &&
            is_in_front(&viewport->camera, vec_add(bounds_middle(&piece->bounds), shifts[image])))
            continue;
        shown = true;
        for (int t = piece->first_triangle; t < piece->first_triangle + piece->triangle_count;
             t++) {
            Vertex corners[3];
            for (int k = 0; k < 3; k++) {
                const int i = piece->mesh->triangles[t].corner[k];
                corners[k] =
                    (Vertex){vec_add(piece->mesh->points[i], shifts[image]),
                             piece->mesh->normals[i], piece->colours[piece->mesh->source[i]]};
            }
            if (body->cut != OMIT_TRIANGLES || !is_in_front(&viewport->camera, corners->position))
                raster_triangle(&viewport->raster, corners, whole ? NULL : &viewport->clip,
                                body->back);
        }
    }
    return shown;
}

/* The frame's surfaces: a piece for each cell, and then the wall's. */
typedef struct {
    Vec *site_colours, *wall_colours;
    MeshPiece *pieces;
    int count, wall; /* `wall` is the index of the wall's piece */
} Surfaces;

static Surfaces surfaces_new(const Picture *picture, Trajectory *trajectory, const Mesh *cells) {
    const Problem *problem = trajectory->problem;
    const Mesh *wall = &picture->wall;
    Surfaces self = {colouring_of_sites(&picture->colouring, trajectory),
                     colouring_of_wall(&picture->colouring, trajectory),
                     NEW(MeshPiece, problem->cell_count + 1),
                     problem->cell_count + (wall->point_count > 0), problem->cell_count};
    for (int c = 0, first = 0; c < problem->cell_count; c++) {
        const Cell *cell = &problem->cells[c];
        self.pieces[c] = (MeshPiece){cells, first, sites_triangle_count(cell->sites.data),
                                     bounds_of(cells->points + cell->first_site, cell->sites.data),
                                     self.site_colours};
        first += self.pieces[c].triangle_count;
    }
    if (wall->point_count > 0)
        self.pieces[self.wall] =
            (MeshPiece){wall, 0, wall->triangle_count, bounds_of(wall->points, wall->point_count),
                        self.wall_colours};
    return self;
}

static void draw_bodies(Viewport *viewport, const Picture *picture, const Surfaces *surfaces,
                        const Trajectory *trajectory) {
    bool *shown = NEW(bool, surfaces->count);
    for (int p = 0; p < surfaces->count; p++) {
        const bool is_wall = p == surfaces->wall;
        Body body = {surfaces->pieces[p], is_wall ? BACK_HIDDEN : BACK_CUT, OMIT_NOTHING};
        if (picture->cutaway && p != viewport->followed)
            body.cut = is_wall ? OMIT_TRIANGLES : OMIT_BODY;
        shown[p] = draw_body(viewport, &body, picture->whole && !is_wall);
    }
    adhesion_draw(&viewport->raster, trajectory, shown, &viewport->clip, picture->whole);
    free(shown);
}

static void draw_slice(cairo_t *cairo, const Viewport *viewport, const Picture *picture,
                       const Surfaces *surfaces, const Trajectory *trajectory) {
    const Canvas canvas = {cairo, &viewport->camera, viewport->domain, viewport->window,
                           viewport->plane};
    cairo_save(cairo);
    slice_clip(&canvas);
    slice_paint_fluid(&canvas, &picture->slice, trajectory);
    for (int p = 0; p < surfaces->count; p++)
        slice_outline(&canvas, &surfaces->pieces[p], p != surfaces->wall && !picture->slice.solute);
    cairo_restore(cairo);
    if (picture->slice.high > 0)
        legend_colour_bar(cairo, &viewport->camera, picture->colouring.title != NULL,
                          picture->slice.title, picture->slice.low, picture->slice.high);
}

static void paint_raster(cairo_t *cairo, const Viewport *viewport) {
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, viewport->camera.width,
                                                        viewport->camera.height);
    unsigned char *pixels = cairo_image_surface_get_data(image);
    if (pixels)
        raster_resolve(&viewport->raster, (uint32_t *)(void *)pixels,
                       cairo_image_surface_get_stride(image) / 4);
    cairo_surface_mark_dirty(image);
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_paint(cairo);
    cairo_surface_destroy(image);
}

cairo_surface_t *picture_draw(const Picture *picture, Trajectory *trajectory) {
    Viewport viewport = viewport_new(picture, trajectory);
    Mesh cells = mesh_of_cells(trajectory, true);
    const Surfaces surfaces = surfaces_new(picture, trajectory, &cells);
    /* A slice that is seen straight on hides everything behind it. */
    if (!picture->sliced || fabs(picture->view.row[2].at[viewport.plane.axis]) < 1)
        draw_bodies(&viewport, picture, &surfaces, trajectory);

    cairo_surface_t *page =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, picture->width, picture->height);
    cairo_t *cairo = cairo_create(page);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    legend_box(cairo, &viewport.camera, &viewport.window, true);
    paint_raster(cairo, &viewport);
    if (picture->sliced)
        draw_slice(cairo, &viewport, picture, &surfaces, trajectory);
    legend_box(cairo, &viewport.camera, &viewport.window, false);
    legend_time_and_scale(cairo, &viewport.camera, trajectory->frame.time);
    for (int k = 0; k < trajectory->problem->opening_count; k++)
        legend_number(cairo, &viewport.camera, trajectory->problem->openings[k].centre, k);
    colouring_legend(&picture->colouring, trajectory, cairo, &viewport.camera);
    if (cairo_status(cairo) != CAIRO_STATUS_SUCCESS)
        fail(EXIT_SYSTEM, "cannot draw the picture: %s",
             cairo_status_to_string(cairo_status(cairo)));
    cairo_destroy(cairo);
    raster_free(&viewport.raster);
    mesh_free(&cells);
    FREE_ALL(surfaces.site_colours, surfaces.wall_colours, surfaces.pieces);
    return page;
}
