//! Writes the key tables of `docs/missions.md` from the declarations, and tests that the page is up to date.
//!
//! A generated table lies between `<!-- keys: PATH -->` and `<!-- end of keys -->`. `PATH` names a TOML table, as
//! `deck.agent` does, or is `.` for the top level. Several paths make one table, whose rows give each key's path.
//! Paths that are joined by `+` share their rows.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use super::{AllowedValues, KeySpec, MissionTable, Number};
use crate::mission::load::ROOT;
use crate::mission::positions::POSITION;

const START: &str = "<!-- keys: ";
const END: &str = "<!-- end of keys -->";
const TOP_LEVEL: &str = ".";

fn read_page() -> String {
    fs::read_to_string(page_path()).unwrap()
}

fn page_path() -> impl AsRef<Path> {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/missions.md")
}

/// The paths that `line` names, if it is the start marker of a generated table.
fn marked_paths(line: &str) -> Option<Vec<&str>> {
    Some(line.strip_prefix(START)?.strip_suffix("-->")?.split_whitespace().collect())
}

/// `page`, with each generated table written again.
fn regenerate(page: &str) -> String {
    let mut result = String::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        result += &format!("{line}\n");
        if let Some(paths) = marked_paths(line) {
            // Without this check, a lost end marker would delete the text up to the next table.
            let end = lines.find(|line| !line.is_empty() && !line.starts_with('|'));
            assert_eq!(end, Some(END), "only a table may follow {line}");
            result += &format!("\n{}\n{END}\n", markdown_table(&paths));
        }
    }
    result
}

fn markdown_table(paths: &[&str]) -> String {
    let mut text = String::from("| Key | Meaning | Values | Default |\n|---|---|---|---|\n");
    for path in paths {
        let prefix = if paths.len() > 1 { format!("{path}.") } else { String::new() };
        for key in keys_at(path) {
            let row = row(&prefix, &key);
            if !text.contains(&row) {
                text += &row;
            }
        }
    }
    text
}

/// The keys of the table at `path`. Tables that have most of their keys in common are joined by `+`.
fn keys_at(path: &str) -> impl Iterator<Item = KeySpec> {
    path.split('+').map(table_at).flat_map(MissionTable::keys).map(|key| key.spec())
}

fn row(prefix: &str, key: &KeySpec) -> String {
    let default = key.default.as_deref().unwrap_or(if key.is_required { "Required" } else { "None" });
    let mut values = describe(&key.allowed);
    values[..1].make_ascii_uppercase();
    format!("| `{prefix}{}` | {} | {values} | {default} |\n", key.name, key.description)
}

fn describe(allowed: &AllowedValues) -> String {
    match allowed {
        AllowedValues::Number(Number { min, max }) => format!("{} to {}", grouped(min), grouped(max)),
        AllowedValues::Integer { max } => format!("integer, 0 to {}", grouped(max)),
        AllowedValues::Flag => "`true`, `false`".into(),
        AllowedValues::Text => "text".into(),
        AllowedValues::OneOf(names) => {
            Vec::from_iter(names.iter().map(|name| format!("`\"{name}\"`"))).join(", ")
        }
        AllowedValues::List { .. } => format!("list of {}", describe_elements(allowed)),
        AllowedValues::Table(table) => table_noun(*table).into(),
        AllowedValues::OrTable { plain, table } => {
            format!("{}, or a {}", describe(plain), table_noun(*table))
        }
    }
}

/// The contents of `list`, such as "1 to 8 texts".
fn describe_elements(list: &AllowedValues) -> String {
    let AllowedValues::List { lengths, element } = list else { unreachable!("only a list has elements") };
    let count = match (lengths.start(), lengths.end()) {
        (min, max) if min == max => grouped(max),
        (0, max) => format!("up to {}", grouped(max)),
        (min, max) => format!("{} to {}", grouped(min), grouped(max)),
    };
    match &**element {
        AllowedValues::Number(_) => format!("{count} numbers from {}", describe(element)),
        AllowedValues::Text => format!("{count} texts"),
        AllowedValues::Table(table) => format!("{count} {}s", table_noun(*table)),
        AllowedValues::List { .. } => format!("{count} lists of {}", describe_elements(element)),
        _ => format!("{count}; each: {}", describe(element)),
    }
}

fn table_noun(table: MissionTable) -> &'static str {
    let names = |table: MissionTable| table.keys().map(|key| key.name());
    if names(table).eq(names(POSITION)) { "position" } else { "table" }
}

/// `number`, with commas between its thousands if it has five digits or more.
fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let start = usize::from(text.starts_with('-'));
    let end = text.find('.').unwrap_or(text.len());
    if end - start > 4 {
        for index in (start + 1..end - 2).rev().step_by(3) {
            text.insert(index, ',');
        }
    }
    text
}

/// The table that a key holds, directly or as the elements of a list.
fn table_within(allowed: &AllowedValues) -> Option<MissionTable> {
    match allowed {
        AllowedValues::Table(table) | AllowedValues::OrTable { table, .. } => Some(*table),
        AllowedValues::List { element, .. } => table_within(element),
        _ => None,
    }
}

fn table_at(path: &str) -> MissionTable {
    if path == TOP_LEVEL {
        return ROOT;
    }
    path.split('.').fold(ROOT, |table, name| {
        let key = table.keys().find(|key| key.name() == name);
        key.and_then(|key| table_within(&key.spec().allowed)).unwrap_or_else(|| panic!("{path} is no table"))
    })
}

/// The path of each key in or below `table` whose row is not among `rows`.
fn keys_without_a_row(table: MissionTable, prefix: &str, rows: &BTreeSet<String>) -> Vec<String> {
    let mut missing = Vec::new();
    for key in table.keys().map(|key| key.spec()) {
        if !rows.contains(&row("", &key)) {
            missing.push(format!("{prefix}{}", key.name));
        }
        if let Some(inner) = table_within(&key.allowed) {
            missing.extend(keys_without_a_row(inner, &format!("{prefix}{}.", key.name), rows));
        }
    }
    missing
}

#[test]
fn the_key_tables_of_the_manual_are_up_to_date() {
    let page = read_page();
    let regenerated = regenerate(&page);
    if page == regenerated {
        return;
    }
    assert!(
        env::var("CONSORT_UPDATE_DOCS").is_ok_and(|value| value == "1"),
        "docs/missions.md is out of date; run CONSORT_UPDATE_DOCS=1 cargo test --lib mission::"
    );
    // The other test may be reading the page, so the page is replaced in one step.
    let draft = page_path().as_ref().with_extension("md.new");
    fs::write(&draft, regenerated).unwrap();
    fs::rename(draft, page_path()).unwrap();
}

/// A key that several tables share, as `lat` is shared, needs only one row.
#[test]
fn every_key_has_a_row_in_the_manual() {
    let page = read_page();
    let keys = page.lines().filter_map(marked_paths).flatten().flat_map(keys_at);
    let rows = keys.map(|key| row("", &key)).collect();
    let missing = keys_without_a_row(ROOT, "", &rows);
    assert!(missing.is_empty(), "put `{START}TABLE -->` and `{END}` in docs/missions.md for {missing:#?}");
}

#[test]
fn long_numbers_are_grouped_in_thousands() {
    let numbers = [0.005, -5000.0, 10_000.0, -100_000.0, 2_592_000.5];
    assert_eq!(numbers.map(grouped), ["0.005", "-5000", "10,000", "-100,000", "2,592,000.5"]);
}
