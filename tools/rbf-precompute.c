/* rbf-precompute: writes an operator file. */
#include "cli/tool.h"
#include "files/stream.h"
#include "rbf/build.h"
#include "rbf/harmonics.h"
#include "rbf/opfile.h"

static const Option OPTIONS[] = {
    {"--data", OPTION_INTEGER, "N", "the number of data sites", .least = FEWEST_SITES,
     .most = MOST_DATA_SITES, .required = true},
    {"--sample", OPTION_INTEGER, "N",
     "the number of sample sites, for reports and ibstep --reference", .least = FEWEST_SITES,
     .most = MOST_SAMPLE_SITES, .required = true},
    {"--degree", OPTION_INTEGER, "N",
     "the degree of the spherical harmonics: 5 for red cells and spheres, 0 for platelets",
     .most = MOST_DEGREE, .fallback = "5"},
    {"--dense", OPTION_FLAG, NULL, "add the dense operators, which --reference needs"},
    {0},
};

static int precompute(const Args *args) {
    const OperatorKey key = {(int)args_integer(args, "--data"), (int)args_integer(args, "--sample"),
                             (int)args_integer(args, "--degree")};
    stream_check_output(args_text(args, "--output"), NULL);
    Operator op =
        build_operator(key, args_given(args, "--dense") ? OPERATOR_DENSE : OPERATOR_COMPRESSED);
    Output output = stream_output(args_text(args, "--output"));
    opfile_write(&op, output.path, output.name);
    stream_finish(&output);
    operator_free(&op);
    return 0;
}

int main(int argc, char **argv) {
    static const Command command = {
        NULL,      "Write the RBF operators and quadrature weights for one set of site counts",
        "",        0,
        {OPTIONS}, precompute};
    return tool_main(&(Tool){"rbf-precompute", .commands = &command, .command_count = 1}, argc,
                     argv);
}
