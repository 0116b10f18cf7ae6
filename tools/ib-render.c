/* ib-render: draws frames of a scene as PNG pictures. */
#include <stdlib.h>

#include "analysis/picture.h"
#include "base/stream.h"
#include "base/text.h"
#include "base/tool.h"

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
    Film film;
    film_open(&film, args, args_input(args));
    film_choose(&film);
    Picture picture = picture_new(args, &film);
    while (film_next(&film)) {
        char *numbered = all ? frame_name(name, film.index - film.first) : NULL;
        stream_check_output(all ? numbered : name, args_input(args));
        Output output;
        FILE *file = stream_open(&output, all ? numbered : name);
        picture_write(&picture, &film, file);
        stream_close(&output, file);
        free(numbered);
    }
    picture_free(&picture);
    film_close(&film);
    return 0;
}

int main(int argc, char **argv) {
    static const Command command = {NULL,
                                    "Draw a frame of a scene, or all of them, as PNG",
                                    "[SCENE]",
                                    1,
                                    {CHOICE_OPTIONS, FILM_OPTIONS, PICTURE_OPTIONS, STORE_OPTIONS},
                                    render};
    return tool_main(&(Tool){"ib-render", .commands = &command, .command_count = 1}, argc, argv);
}
