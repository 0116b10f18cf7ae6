/* The command line. One table of options drives the parser, --help, the manual and completion. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/units.h"

typedef enum {
    OPTION_FLAG,
    OPTION_INTEGER,
    OPTION_QUANTITY,
    OPTION_VECTOR,
    OPTION_CHOICE, /* `value` lists the words, as a|b|c */
    OPTION_SET,    /* all, none, or some of `members`, with commas between them */
    OPTION_TEXT,
    OPTION_PATH,
} OptionKind;

typedef enum { SIGN_ANY, SIGN_POSITIVE, SIGN_NOT_NEGATIVE } Sign;

/* A table of options ends with one that has no name. */
typedef struct {
    const char *name;
    OptionKind kind;
    const char *value; /* how help shows the value */
    const char *help;
    Dimension dimension;
    Sign sign;
    int64_t least, most;       /* the range of an integer */
    Dimension or_dimension;    /* a second one that a quantity may have, unless DIM_NUMBER */
    const char *limit;         /* the largest quantity of `dimension`, as a user would type it */
    const char *fallback;      /* the default, as a user would type it */
    const char *usual;         /* or a description of a default that depends on other things */
    const char *word;          /* a word accepted in place of a quantity, read as not given */
    const char *members;       /* the words of a set, as a|b|c */
    const char *example;       /* a sample value, if the dimension's own would mislead */
    char *(*find_usual)(void); /* or computes `usual`; the caller frees the result */
    char letter;
    bool required;
    bool repeats;
    bool may_be_empty;
    bool unrecorded; /* it cannot change the result, so it stays out of the history */
} Option;

typedef struct Args Args;

enum { MOST_TABLES = 7, ANY_NUMBER = 1 << 20 };

typedef struct {
    const char *name; /* null in a tool that has one command */
    const char *summary;
    const char *operands; /* how help shows them */
    int most_operands;
    const Option *tables[MOST_TABLES];
    int (*run)(const Args *args);
    const void *detail;   /* for commands that share one `run` */
    bool has_no_defaults; /* it changes only what the given options name */
} Command;

typedef struct {
    const char *name;
    const char *summary;
    const char *command_noun; /* "command", "report" */
    const Command *commands;
    int command_count;
    const Option *output; /* replaces the common -o in the help; may be null */
} Tool;

typedef struct {
    const Option *option;
    const char *text;
} Setting;

struct Args {
    const Tool *tool;
    const Command *command;
    char *const *argv;
    Setting *settings;
    int setting_count;
    const char **operands;
    int operand_count;
    const char *subject; /* an operand that is not a file, and so goes in the history */
};

/* The options that every tool has. The first is -o. */
extern const Option COMMON_OPTIONS[];

/* Returns the command's index-th option, with the common ones last; null past the end. */
const Option *options_at(const Command *command, int index);

/* Parses and checks the command line. args->command may be null with --help or --version. */
void options_parse(Args *args, const Tool *tool, int argc, char *const *argv);
void options_free(Args *args);

bool args_given(const Args *args, const char *name);
bool args_any_given(const Args *args, const Option *table);
int64_t args_integer(const Args *args, const char *name);
double args_quantity(const Args *args, const char *name);
double args_quantity_or(const Args *args, const char *name, double otherwise);
int args_count_or(const Args *args, const char *name, int otherwise);
Vec args_vector(const Args *args, const char *name);
int args_choice(const Args *args, const char *name);

/* Returns a mask with bit i set if the i-th word of the option's `members` is chosen. */
int args_set(const Args *args, const char *name);

/* Returns the option's value, or else its default, or else null. */
const char *args_text(const Args *args, const char *name);

/* Returns the index-th value of a repeated option; null past the last. */
const char *args_repeat(const Args *args, const char *name, int index);

/* The first operand, or "-". */
const char *args_input(const Args *args);

/* Exits with an error if options `a` and `b` are both given. */
void args_exclude(const Args *args, const char *a, const char *b);

/* Returns the command as a shell line, without its input files or unrecorded options. Any defaults
 * come after a #. The caller frees the result. */
char *args_history(const Args *args, bool with_defaults);
