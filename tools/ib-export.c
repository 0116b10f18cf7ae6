/* ib-export: writes a scene in other programs' formats. */
#include "analysis/export.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/tool.h"

static const Option OPTIONS[] = {
    {"--unfolded", OPTION_FLAG, NULL,
     "leave the cells where they have travelled to, not in the box"},
    {0},
};

static int export(const Args *args) {
    const bool vtk = text_equal(args->command->name, "vtk"), fold = !args_given(args, "--unfolded");
    const char *name = args_text(args, "--output");
    REQUIRE(name && !text_equal(name, "-"), "-o PREFIX is required: the files are named after it");
    char *prefix = text_without_ending(name, vtk ? ".pvd" : ".stl");
    Film film;
    film_open(&film, args, args_input(args));
    if (!vtk || args_given(args, "--time"))
        film_choose(&film);
    if (vtk)
        export_vtk(&film, prefix, fold);
    else
        export_stl(&film, prefix, fold, args_given(args, "--all"));
    film_close(&film);
    free(prefix);
    return 0;
}

static const Command FORMATS[] = {
    {"vtk",
     "Write the surfaces and fields of all frames, under PREFIX.pvd",
     "[SCENE]",
     1,
     {CHOICE_OPTIONS, FILM_OPTIONS, OPTIONS, STORE_OPTIONS},
     export},
    {"stl",
     "Write the surfaces of one frame, as PREFIX.stl and PREFIX-wall.stl",
     "[SCENE]",
     1,
     {CHOICE_OPTIONS, FILM_OPTIONS, OPTIONS, STORE_OPTIONS},
     export},
};

int main(int argc, char **argv) {
    static const Tool tool = {"ib-export",
                              "Write a scene for ParaView, or as STL; -o gives the files' prefix",
                              "format", FORMATS, LENGTH(FORMATS)};
    return tool_main(&tool, argc, argv);
}
