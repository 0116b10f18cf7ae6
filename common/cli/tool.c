#include "cli/tool.h"

#include <signal.h>
#include <stdio.h>

#include "base/blas.h"
#include "base/text.h"
#include "base/version.h"
#include "cli/help.h"

static int dispatch(const Tool *tool, int argc, char **argv) {
    /* These two options are for the build: see `make manual` and `make install`. */
    if (argc == 2 && text_equal(argv[1], "--print-manual")) {
        help_print_manual(tool);
        return EXIT_DONE;
    }
    if (argc == 2 && text_equal(argv[1], "--print-completion")) {
        help_print_completion(tool);
        return EXIT_DONE;
    }
    Args args;
    options_parse(&args, tool, argc, argv);
    int status = EXIT_DONE;
    if (args_given(&args, "--help")) {
        help_print(tool, args.command);
    } else if (args_given(&args, "--version")) {
        printf("%s (rbfib) %s\n", tool->name, RBFIB_VERSION);
    } else {
        note_silence(args_given(&args, "--quiet"));
        status = args.command->run(&args);
    }
    options_free(&args);
    return status;
}

int tool_main(const Tool *tool, int argc, char **argv) {
    fail_set_program(tool->name);
    /* With these ignored, a closed pipe or a file size limit fails the write, which is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    blas_start();
    const int status = dispatch(tool, argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        fail_errno("cannot write to standard output");
    return status;
}
