# For the experiments' tables: reads reports, so that get("y_um") is a column of the present row.
# A file named bumpy-2.profile.tsv has the run "bumpy-2", the group "bumpy" and the report "profile".
BEGIN { FS = OFS = "\t"; OFMT = CONVFMT = "%.5g"; PI = atan2(0, -1) }

/^#/ { next }

FILENAME != last_file {
    last_file = run = FILENAME
    sub(/.*\//, "", run)
    sub(/\.tsv$/, "", run)
    report = group = run
    sub(/.*\./, "", report)
    sub(/\.[a-z]*$/, "", run)
    group = run
    sub(/-.*/, "", group)
    split("", column)
    for (i = 1; i <= NF; i++)
        column[$i] = i
    if (report != "paper" && !(run in run_seen))
        runs[run_seen[run] = ++run_count] = run
    next
}

function text(name) { return $column[name] }
function get(name) { return text(name) == "inf" ? 1e30 : text(name) + 0 }
function abs(x) { return x < 0 ? -x : x }
function keep_most(array, key, x) { if (!(key in array) || x > array[key]) array[key] = x }
function keep_least(array, key, x) { if (!(key in array) || x < array[key]) array[key] = x }

# What follows the first dash of the run's name.
function variant(name) { return substr(name, index(name, "-") + 1) }
