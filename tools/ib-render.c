/* ib-render: draws frames of a scene as PNG pictures. */
#include <stdlib.h>

#include "base/text.h"
#include "cli/inputs.h"
#include "cli/tool.h"
#include "files/stream.h"
#include "pictures/picture.h"

/* Frames count from 0, in place of the name's %d, or else before its extension. */
static char *frame_name(const char *name, int number) {
    if (text_has_counter(name))
        return text_numbered(name, number);
    const char *dot = strrchr(name, '.');
    const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - name) : strlen(name));
    return text_format("%.*s-%04d%s", stem, name, number, name + stem);
}

static int render(const Args *args) {
    const char *name = args_text(args, "--output");
    const bool all = args_given(args, "--all");
    REQUIRE(!all || stream_is_file(name),
            "--all writes numbered files; name them, as with -o film-%%04d.png");
    stream_check_output(name, args_input(args));
    Trajectory trajectory;
    inputs_open_frames(&trajectory, args, args_input(args));
    inputs_choose_frames(&trajectory, args);
    Picture picture = picture_new(args, &trajectory);
    while (trajectory_next(&trajectory)) {
        char *numbered = all ? frame_name(name, trajectory.index - trajectory.first) : NULL;
        stream_check_output(all ? numbered : name, args_input(args));
        Output output;
        FILE *file = stream_open(&output, all ? numbered : name);
        picture_write(&picture, &trajectory, file);
        stream_close(&output, file);
        free(numbered);
    }
    picture_free(&picture);
    trajectory_close(&trajectory);
    return 0;
}

int main(int argc, char **argv) {
    static const Command command = {
        NULL,
        "Draw a frame of a scene, or all of them, as PNG",
        "[SCENE]",
        1,
        {CHOICE_OPTIONS, RANGE_OPTIONS, PICTURE_OPTIONS, OPERATOR_OPTIONS},
        render};
    return tool_main(&(Tool){"ib-render", .commands = &command, .command_count = 1}, argc, argv);
}
