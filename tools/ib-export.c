/* ib-export: writes a scene in other programs' formats. */
#include "base/memory.h"
#include "base/text.h"
#include "cli/inputs.h"
#include "cli/tool.h"
#include "exports/export.h"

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
    Trajectory trajectory;
    inputs_open_frames(&trajectory, args, args_input(args));
    if (!vtk || args_given(args, "--time"))
        inputs_choose_frames(&trajectory, args);
    if (vtk)
        export_vtk(&trajectory, prefix, fold);
    else
        export_stl(&trajectory, prefix, fold, args_given(args, "--all"));
    trajectory_close(&trajectory);
    free(prefix);
    return 0;
}

static const Command FORMATS[] = {
    {"vtk",
     "Write the surfaces and fields of all frames, under PREFIX.pvd",
     "[SCENE]",
     1,
     {CHOICE_OPTIONS, RANGE_OPTIONS, OPTIONS, OPERATOR_OPTIONS},
     export},
    {"stl",
     "Write the surfaces of one frame, as PREFIX.stl and PREFIX-wall.stl",
     "[SCENE]",
     1,
     {CHOICE_OPTIONS, RANGE_OPTIONS, OPTIONS, OPERATOR_OPTIONS},
     export},
};

int main(int argc, char **argv) {
    static const Tool tool = {"ib-export",
                              "Write a scene for ParaView, or as STL; -o gives the files' prefix",
                              "format", FORMATS, LENGTH(FORMATS)};
    return tool_main(&tool, argc, argv);
}
