#include "cli/options.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>

#include "base/memory.h"
#include "base/text.h"

const Option COMMON_OPTIONS[] = {
    {"--output", OPTION_PATH, "FILE", "where the result goes", .letter = 'o',
     .usual = "standard output", .unrecorded = true},
    {"--quiet", OPTION_FLAG, NULL, "print no progress and no notes", .letter = 'q',
     .unrecorded = true},
    {"--help", OPTION_FLAG, NULL, "show the options and exit", .letter = 'h'},
    {"--version", OPTION_FLAG, NULL, "show the version and exit", .unrecorded = true},
    {0},
};

const Option *options_at(const Command *command, int index) {
    for (int t = 0; t <= MOST_TABLES; t++) {
        const Option *table = t == MOST_TABLES ? COMMON_OPTIONS : command->tables[t];
        for (const Option *option = table; option && option->name; option++)
            if (index-- == 0)
                return option;
    }
    return NULL;
}

/* The nearest known name so far to a mistyped word. */
typedef struct {
    const char *typed;
    const char *nearest;
    int distance;
} Guess;

static void consider(Guess *guess, const char *name) {
    const bool abbreviates = strlen(guess->typed) > 3 && text_starts(name, guess->typed);
    const int distance = abbreviates ? 1 : text_distance(guess->typed, name);
    if (!guess->nearest || distance < guess->distance)
        *guess = (Guess){guess->typed, name, distance};
}

static _Noreturn void reject_unknown(const Tool *tool, const char *noun, const Guess *guess) {
    if (guess->nearest && guess->distance <= 1 + (int)strlen(guess->typed) / 4)
        fail(EXIT_INPUT, "unknown %s '%s'; did you mean %s?", noun, guess->typed, guess->nearest);
    fail(EXIT_INPUT, "unknown %s '%s'; see %s --help", noun, guess->typed, tool->name);
}

/* Returns the option that `word` names. *joined is the VALUE of --name=VALUE or -xVALUE. */
static const Option *find_option(const Tool *tool, const Command *command, const char *word,
                                 const char **joined) {
    char name[64] = {0};
    const size_t length = strcspn(word, "=");
    memcpy(name, word, length < sizeof name ? length : sizeof name - 1);
    Guess guess = {.typed = name};
    const Option *option;
    for (int i = 0; (option = options_at(command, i)); i++) {
        if (text_equal(option->name, name)) {
            *joined = word[length] ? word + length + 1 : NULL;
            return option;
        }
        if (word[1] == option->letter && (!word[2] || option->kind != OPTION_FLAG)) {
            *joined = word[2] ? word + 2 + (word[2] == '=') : NULL;
            return option;
        }
        consider(&guess, option->name);
    }
    reject_unknown(tool, "option", &guess);
}

static int64_t read_integer(const Option *option, const char *text) {
    char *end = NULL;
    errno = 0;
    const int64_t value = strtoll(text, &end, 10);
    REQUIRE(end != text && !*end, "%s '%s' is not a whole number", option->name, text);
    REQUIRE(!errno && value >= option->least && value <= option->most,
            "%s %s is outside the limits, %" PRId64 " to %" PRId64, option->name, text,
            option->least, option->most);
    return value;
}

static double check_sign(const Option *option, const char *text, double value) {
    REQUIRE(option->sign != SIGN_POSITIVE || value > 0, "%s '%s' must be above zero", option->name,
            text);
    REQUIRE(option->sign != SIGN_NOT_NEGATIVE || value >= 0, "%s '%s' must not be negative",
            option->name, text);
    return value;
}

static double read_quantity(const Option *option, const char *text) {
    if (option->or_dimension != DIM_NUMBER && units_are_of(text, option->or_dimension))
        return check_sign(option, text, units_parse(text, option->or_dimension, option->name));
    const double value = units_parse(text, option->dimension, option->name);
    REQUIRE(!option->limit || value <= units_parse(option->limit, option->dimension, option->name),
            "%s '%s' is above the limit of %s", option->name, text, option->limit);
    return check_sign(option, text, value);
}

static Vec read_vector(const Option *option, const char *text) {
    const Vec value = units_parse_vector(text, option->dimension, option->name);
    for (int a = 0; a < 3; a++)
        check_sign(option, text, value.at[a]);
    return value;
}

/* Returns the index of the first `length` characters of `text` among `words` (a|b|c), or -1. A word
 * such as a:NAME stands for any text after its colon. */
static int find_word(const char *words, const char *text, size_t length) {
    for (int index = 0; *words; index++) {
        const size_t size = strcspn(words, "|");
        const size_t stem = strcspn(words, ":|") + 1;
        if (stem < size ? length > stem && strncmp(words, text, stem) == 0
                        : size == length && strncmp(words, text, length) == 0)
            return index;
        words += size + (words[size] == '|');
    }
    return -1;
}

static int read_choice(const Option *option, const char *text) {
    const int index = find_word(option->value, text, strlen(text));
    REQUIRE(index >= 0, "%s '%s' is not one of %s", option->name, text, option->value);
    return index;
}

static int read_set(const Option *option, const char *text) {
    int all = 1, set = 0;
    for (const char *c = option->members; *c; c++)
        all = *c == '|' ? 2 * all + 1 : all;
    if (text_equal(text, "all") || text_equal(text, "none"))
        return text_equal(text, "all") ? all : 0;
    for (const char *word = text;; word++) {
        word += strspn(word, " ");
        const size_t length = strcspn(word, ", ");
        const int index = find_word(option->members, word, length);
        const char *end = word + length + strspn(word + length, " ");
        REQUIRE(index >= 0, "%s has '%.*s', which is not one of %s; or give all or none alone",
                option->name, (int)length, word, option->members);
        REQUIRE(!*end || *end == ',', "%s '%s' needs commas between its names", option->name, text);
        set |= 1 << index;
        if (!*end)
            return set;
        word = end;
    }
}

static bool is_word(const Option *option, const char *text) {
    return option->word && text_equal(option->word, text);
}

static void check_value(const Option *option, const char *text) {
    if (option->kind == OPTION_INTEGER)
        read_integer(option, text);
    else if (option->kind == OPTION_QUANTITY && !is_word(option, text))
        read_quantity(option, text);
    else if (option->kind == OPTION_VECTOR && !is_word(option, text))
        read_vector(option, text);
    else if (option->kind == OPTION_CHOICE)
        read_choice(option, text);
    else if (option->kind == OPTION_SET)
        read_set(option, text);
    else
        REQUIRE(*text || option->may_be_empty, "%s has an empty value", option->name);
}

static const Command *find_command(const Tool *tool, const char *word) {
    Guess guess = {.typed = word};
    for (int c = 0; c < tool->command_count; c++) {
        if (text_equal(tool->commands[c].name, word))
            return &tool->commands[c];
        consider(&guess, tool->commands[c].name);
    }
    reject_unknown(tool, tool->command_noun, &guess);
}

static const Setting *last_setting(const Args *args, const char *name) {
    for (int i = args->setting_count - 1; i >= 0; i--)
        if (text_equal(args->settings[i].option->name, name))
            return &args->settings[i];
    return NULL;
}

static void check_complete(const Args *args) {
    const Command *command = args->command;
    REQUIRE(command, "no %s given; see %s --help", args->tool->command_noun, args->tool->name);
    REQUIRE(args->operand_count <= command->most_operands,
            "unexpected argument '%s'; %s, and a quantity with a space needs quotes",
            args->operands[command->most_operands],
            command->most_operands ? "there is one input" : "this command reads no input");
    const Option *option;
    for (int i = 0; (option = options_at(command, i)); i++)
        REQUIRE(!option->required || last_setting(args, option->name), "%s %s is required",
                option->name, option->value);
}

void options_parse(Args *args, const Tool *tool, int argc, char *const *argv) {
    static const Command no_command = {0};
    *args = (Args){.tool = tool,
                   .command = tool->command_noun ? NULL : tool->commands,
                   .argv = argv,
                   .settings = NEW(Setting, argc),
                   .operands = NEW(const char *, argc)};
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (options_ended || word[0] != '-' || !word[1]) {
            if (args->command)
                args->operands[args->operand_count++] = word;
            else
                args->command = find_command(tool, word);
        } else if (text_equal(word, "--")) {
            options_ended = true;
        } else {
            const char *text = NULL;
            const Option *option =
                find_option(tool, args->command ? args->command : &no_command, word, &text);
            if (option->kind == OPTION_FLAG) {
                REQUIRE(!text, "%s takes no value", option->name);
            } else {
                REQUIRE(text || i + 1 < argc, "%s needs a value: %s", option->name, option->value);
                text = text ? text : argv[++i];
                check_value(option, text);
            }
            args->settings[args->setting_count++] = (Setting){option, text};
        }
    }
    if (!args_given(args, "--help") && !args_given(args, "--version"))
        check_complete(args);
}

void options_free(Args *args) {
    free(args->settings);
    free(args->operands);
}

/* If an option is given more than once, the last setting counts. */
/* The setting that was given, or else the default. */
static Setting setting_of(const Args *args, const char *name) {
    const Setting *setting = last_setting(args, name);
    if (setting)
        return *setting;
    const Option *option;
    for (int i = 0; (option = options_at(args->command, i)); i++)
        if (text_equal(option->name, name))
            break;
    assert(option);
    return (Setting){option, option->fallback};
}

static Setting value_of(const Args *args, const char *name) {
    const Setting setting = setting_of(args, name);
    REQUIRE(setting.text, "%s %s is required", name, setting.option->value);
    return setting;
}

bool args_given(const Args *args, const char *name) {
    const Setting *setting = last_setting(args, name);
    return setting && !(setting->text && is_word(setting->option, setting->text));
}

bool args_any_given(const Args *args, const Option *table) {
    while (table->name && !args_given(args, table->name))
        table++;
    return table->name;
}

int64_t args_integer(const Args *args, const char *name) {
    const Setting setting = value_of(args, name);
    return read_integer(setting.option, setting.text);
}

double args_quantity(const Args *args, const char *name) {
    const Setting setting = value_of(args, name);
    return read_quantity(setting.option, setting.text);
}

double args_quantity_or(const Args *args, const char *name, double otherwise) {
    return args_given(args, name) ? args_quantity(args, name) : otherwise;
}

int args_count_or(const Args *args, const char *name, int otherwise) {
    return args_given(args, name) ? (int)args_integer(args, name) : otherwise;
}

Vec args_vector(const Args *args, const char *name) {
    const Setting setting = value_of(args, name);
    return read_vector(setting.option, setting.text);
}

int args_choice(const Args *args, const char *name) {
    const Setting setting = value_of(args, name);
    return read_choice(setting.option, setting.text);
}

int args_set(const Args *args, const char *name) {
    const Setting setting = value_of(args, name);
    return read_set(setting.option, setting.text);
}

const char *args_text(const Args *args, const char *name) {
    return setting_of(args, name).text;
}

const char *args_repeat(const Args *args, const char *name, int index) {
    for (int i = 0; i < args->setting_count; i++)
        if (text_equal(args->settings[i].option->name, name) && index-- == 0)
            return args->settings[i].text;
    return NULL;
}

const char *args_input(const Args *args) {
    return args->operand_count > 0 ? args->operands[0] : "-";
}

void args_exclude(const Args *args, const char *a, const char *b) {
    REQUIRE(!args_given(args, a) || !args_given(args, b), "%s and %s cannot be given together", a,
            b);
}

char *args_history(const Args *args, bool with_defaults) {
    char *line = text_format("%s", args->tool->name);
    if (args->command->name)
        text_append(&line, " %s", args->command->name);
    if (args->subject)
        text_append(&line, " %s", args->subject);
    for (int i = 0; i < args->setting_count; i++) {
        const Setting *setting = &args->settings[i];
        if (setting->option->unrecorded)
            continue;
        text_append(&line, " %s", setting->option->name);
        if (!setting->text)
            continue;
        /* Only the file name is recorded: a directory would reveal the user and the machine. */
        const char *slash =
            setting->option->kind == OPTION_PATH ? strrchr(setting->text, '/') : NULL;
        char *word = text_shell_word(slash ? slash + 1 : setting->text);
        text_append(&line, " %s", word);
        free(word);
    }
    const Option *option;
    for (int i = 0, listed = 0; with_defaults && (option = options_at(args->command, i)); i++)
        if (option->fallback && !option->unrecorded && !args->command->has_no_defaults &&
            !args_given(args, option->name))
            text_append(&line, "%s %s %s", listed++ ? "" : " # defaults:", option->name,
                        option->fallback);
    return line;
}
