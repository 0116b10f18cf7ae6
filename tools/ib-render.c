/* ib-render: draws frames of a scene as PNG pictures, or as a GIF. */
#include <stdlib.h>
#include <strings.h>

#include "base/text.h"
#include "cli/inputs.h"
#include "cli/tool.h"
#include "files/stream.h"
#include "pictures/animation.h"
#include "pictures/picture.h"

/* Returns `name` with `number` in place of its %d, or else before its extension. The caller frees
 * the result. */
static char *frame_name(const char *name, int number) {
    if (text_has_counter(name))
        return text_numbered(name, number);
    const char *dot = strrchr(name, '.');
    const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - name) : strlen(name));
    return text_format("%.*s-%04d%s", stem, name, number, name + stem);
}

static const Option FILM_OPTIONS[] = {
    {"--fps", OPTION_QUANTITY, "N", "the frames for each second of a GIF, up to 50", DIM_NUMBER,
     SIGN_POSITIVE, .fallback = "20"},
    {0},
};

static const double LEAST_FPS = 0.01, MOST_FPS = 50;

static bool is_gif(const char *name) {
    const char *dot = name ? strrchr(name, '.') : NULL;
    return dot && strcasecmp(dot, ".gif") == 0;
}

static void write_film(const Picture *picture, Trajectory *trajectory, const char *name,
                       double rate) {
    Output output;
    Animation animation = {stream_open(&output, name), rate};
    while (trajectory_next(trajectory))
        animation_add(&animation, picture_draw(picture, trajectory));
    animation_end(&animation);
    stream_close(&output, animation.file);
}

static void write_pictures(const Picture *picture, Trajectory *trajectory, const char *name,
                           bool all) {
    while (trajectory_next(trajectory)) {
        char *numbered = all ? frame_name(name, trajectory->index - trajectory->first) : NULL;
        trajectory_check_output(trajectory, all ? numbered : name);
        Output output;
        FILE *file = stream_open(&output, all ? numbered : name);
        animation_write_png(picture_draw(picture, trajectory), file);
        stream_close(&output, file);
        free(numbered);
    }
}

static int render(const Args *args) {
    const char *name = args_text(args, "--output");
    const bool all = args_given(args, "--all"), gif = is_gif(name);
    const double rate = args_quantity(args, "--fps");
    REQUIRE(!all || gif || stream_is_file(name),
            "--all writes numbered files; name them, as with -o film-%%04d.png");
    REQUIRE(gif || !args_given(args, "--fps"), "--fps is for -o FILE.gif");
    REQUIRE(rate >= LEAST_FPS && rate <= MOST_FPS, "--fps %g is outside the limits of %g to %g",
            rate, LEAST_FPS, MOST_FPS);
    stream_check_output(name, args_input(args));
    Trajectory trajectory;
    inputs_open_frames(&trajectory, args);
    trajectory_check_output(&trajectory, name);
    if (!gif || args_given(args, "--time"))
        inputs_choose_frames(&trajectory, args);
    Picture picture = picture_new(args, &trajectory);
    if (gif)
        write_film(&picture, &trajectory, name, rate);
    else
        write_pictures(&picture, &trajectory, name, all);
    picture_free(&picture);
    trajectory_close(&trajectory);
    return 0;
}

int main(int argc, char **argv) {
    static const Command command = {
        NULL,
        "Draw frames of a scene as PNG, or all of them as an animated GIF",
        "[SCENE...]",
        ANY_NUMBER,
        {CHOICE_OPTIONS, RANGE_OPTIONS, PICTURE_OPTIONS, FILM_OPTIONS, OPERATOR_OPTIONS},
        render};
    return tool_main(&(Tool){"ib-render", .commands = &command, .command_count = 1}, argc, argv);
}
