#include "cli/help.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"

enum { HELP_INDENT = 30, HELP_WIDTH = 100 };

static char *label_of(const Option *option) {
    char *label = option->letter ? text_format("-%c, ", option->letter) : NULL;
    text_append(&label, "%s%s%s", option->name, option->value ? " " : "",
                option->value ? option->value : "");
    return label;
}

static char *meaning_of(const Option *option, bool with_default) {
    char *text = text_format("%s", option->help);
    char *found = option->find_usual ? option->find_usual() : NULL;
    const char *usual = option->fallback ? option->fallback : found ? found : option->usual;
    if (option->dimension == DIM_LENGTH)
        text_append(&text, "; in um unless a unit is given");
    else if (option->dimension != DIM_NUMBER)
        text_append(&text, "; %s", units_name(option->dimension));
    /* A computed default shows its unit, so it needs no example. */
    if (option->dimension != DIM_LENGTH && option->dimension != DIM_NUMBER && !found)
        text_append(&text, ", such as %s",
                    option->example ? option->example : units_example(option->dimension));
    if (option->members)
        text_append(&text, "; the names are %s", option->members);
    if (option->repeats)
        text_append(&text, "; may be repeated");
    if (option->required)
        text_append(&text, " (required)");
    else if (usual && with_default)
        text_append(&text, " (default: %s)", usual);
    free(found);
    return text;
}

static void print_entry(const char *label, const char *text) {
    int column = printf("  %s ", label);
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (column + length >= HELP_WIDTH || (label && column > HELP_INDENT)) {
            putchar('\n');
            column = 0;
        }
        label = NULL;
        column +=
            printf("%*s %.*s", column < HELP_INDENT ? HELP_INDENT - column : 0, "", length, text);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

static void print_options(const Option *table, bool with_defaults,
                          void (*print)(const char *, const char *)) {
    for (const Option *option = table; option && option->name; option++) {
        char *label = label_of(option), *meaning = meaning_of(option, with_defaults);
        print(label, meaning);
        free(label);
        free(meaning);
    }
}

static void print_common(const Tool *tool, void (*print)(const char *, const char *)) {
    print_options(tool->output, true, print);
    print_options(COMMON_OPTIONS + (tool->output != NULL), true, print);
}

/* Returns a mask with bit c set if command c uses `table`. */
static uint64_t commands_with(const Tool *tool, const Option *table) {
    uint64_t commands = 0;
    for (int c = 0; c < tool->command_count; c++)
        for (int t = 0; t < MOST_TABLES; t++)
            commands |= (uint64_t)(tool->commands[c].tables[t] == table) << c;
    return commands;
}

/* Returns the tool's index-th distinct table, in order of first use; null past the last. */
static const Option *table_at(const Tool *tool, int index) {
    for (int c = 0; c < tool->command_count; c++)
        for (int t = 0; t < MOST_TABLES; t++) {
            const Option *table = tool->commands[c].tables[t];
            const uint64_t earlier = ((uint64_t)1 << c) - 1;
            if (table && !(commands_with(tool, table) & earlier) && index-- == 0)
                return table;
        }
    return NULL;
}

static void print_group(const Tool *tool, uint64_t commands,
                        void (*print)(const char *, const char *)) {
    const Option *table;
    for (int i = 0; (table = table_at(tool, i)); i++)
        if (commands_with(tool, table) == commands)
            print_options(table, true, print);
}

/* Each set of commands that share options gets one heading. Options of all commands come last. */
static void print_tables(const Tool *tool, void (*heading)(const char *),
                         void (*print)(const char *, const char *)) {
    const uint64_t all = ((uint64_t)1 << tool->command_count) - 1;
    const Option *table;
    for (int i = 0; (table = table_at(tool, i)); i++) {
        const uint64_t commands = commands_with(tool, table);
        bool seen = commands == all;
        for (int before = 0; before < i; before++)
            seen |= commands_with(tool, table_at(tool, before)) == commands;
        if (seen)
            continue;
        char *title = NULL;
        for (int c = 0; c < tool->command_count; c++)
            if (commands >> c & 1)
                text_append(&title, "%s%s", title ? ", " : "Options of ", tool->commands[c].name);
        heading(title);
        free(title);
        print_group(tool, commands, print);
    }
    if (tool->commands->name)
        heading("Common options");
    print_group(tool, all, print);
    print_common(tool, print);
}

static void print_heading(const char *title) {
    printf("\n%s:\n", title);
}

void help_print(const Tool *tool, const Command *command) {
    if (command) {
        printf("Usage: %s%s%s [OPTION]... %s\n%s.\n\nOptions:\n", tool->name,
               command->name ? " " : "", command->name ? command->name : "", command->operands,
               command->summary);
        for (int t = 0; t < MOST_TABLES; t++)
            print_options(command->tables[t], !command->has_no_defaults, print_entry);
        print_common(tool, print_entry);
    } else {
        printf("Usage: %s <%s> [OPTION]... [SCENE]\n%s.\n\n", tool->name, tool->command_noun,
               tool->summary);
        for (int c = 0; c < tool->command_count; c++)
            print_entry(tool->commands[c].name, tool->commands[c].summary);
        print_tables(tool, print_heading, print_entry);
    }
    printf("\nSee %s(1) and rbfib(7).\n", tool->name);
}

static void print_roff(const char *text) {
    for (const char *c = text; *c; c++) {
        if (*c == '-')
            putchar('\\');
        putchar(*c);
    }
}

static void print_roff_heading(const char *title) {
    printf(".SS %s\n", title);
}

static void print_roff_entry(const char *label, const char *text) {
    printf(".TP\n\\fB");
    print_roff(label);
    printf("\\fR\n");
    print_roff(text);
    printf("\n");
}

void help_print_manual(const Tool *tool) {
    print_tables(tool, print_roff_heading, print_roff_entry);
}

static void print_command_completion(const Command *command) {
    const Option *option;
    printf("        case $previous in\n");
    for (int i = 0; (option = options_at(command, i)); i++) {
        if (option->kind == OPTION_FLAG)
            continue;
        printf("        %s", option->name);
        if (option->letter)
            printf("|-%c", option->letter);
        if (option->kind == OPTION_PATH)
            printf(") return ;;\n");
        else if (option->kind == OPTION_SET)
            printf(") words='all|none|%s'; compopt +o default 2>/dev/null ;;\n", option->members);
        else
            printf(") words='%s'; compopt +o default 2>/dev/null ;;\n",
                   option->kind == OPTION_CHOICE ? option->value
                   : option->word                ? option->word
                                                 : "");
    }
    printf("        *) [[ $current == -* ]] && words='");
    for (int i = 0; (option = options_at(command, i)); i++)
        printf("%s ", option->name);
    printf("' ;;\n        esac ;;\n");
}

void help_print_completion(const Tool *tool) {
    printf(
        "_%s() {\n"
        "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words=\n"
        "    COMPREPLY=()\n"
        "    case $((COMP_CWORD > 1)):${COMP_WORDS[1]} in\n",
        tool->name);
    for (int c = 0; c < tool->command_count; c++) {
        const Command *command = &tool->commands[c];
        printf("    %s%s)\n", command->name ? "1:" : "*", command->name ? command->name : "");
        print_command_completion(command);
    }
    if (tool->commands->name) {
        printf("    *) words='--help --version");
        for (int c = 0; c < tool->command_count; c++)
            printf(" %s", tool->commands[c].name);
        printf("' ;;\n");
    }
    printf("    esac\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"${words//|/ }\" -- \"$current\")\n"
           "}\n"
           "complete -o default -F _%s %s\n",
           tool->name, tool->name);
}
