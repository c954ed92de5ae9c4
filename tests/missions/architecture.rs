//! Checks the code against the table of modules in `docs/architecture.md`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// A row of the table: `| Layer | `module` | Job | May use |`.
struct Row<'a> {
    layer: &'a str,
    module: &'a str,
    /// Layers and modules. A layer stands for its own modules and those of the layers above it.
    may_use: Vec<&'a str>,
}

fn rows(page: &str) -> Vec<Row<'_>> {
    let section = page
        .split(
            "
## ",
        )
        .find(|section| section.starts_with("Modules"))
        .unwrap();
    let mut layer = "";
    let mut rows = Vec::new();
    for line in section.lines() {
        let cells = Vec::from_iter(line.split('|').map(str::trim));
        if let ["", name, module, _, may_use, ""] = cells[..]
            && module.starts_with('`')
        {
            if !name.is_empty() {
                layer = name;
            }
            let may_use = may_use.split(',').map(|name| name.trim().trim_matches('`'));
            let may_use = may_use.filter(|name| !name.is_empty()).collect();
            rows.push(Row { layer, module: module.trim_matches('`'), may_use });
        }
    }
    rows
}

/// The modules that the row at `index` allows, its own included.
fn allowed<'a>(rows: &[Row<'a>], index: usize) -> Vec<&'a str> {
    let Row { module, may_use, .. } = &rows[index];
    let mut allowed = vec![*module];
    for name in may_use {
        let above = &rows[..index];
        match above.iter().rposition(|row| row.layer.eq_ignore_ascii_case(name)) {
            Some(last) => allowed.extend(above[..=last].iter().map(|row| row.module)),
            None if above.iter().any(|row| row.module == *name) => allowed.push(name),
            None => panic!("{module} names {name}, which is no layer or module above it"),
        }
    }
    allowed
}

/// Returns the lines of a formatted file, without its comments and its test-only items.
fn product_lines(text: &str) -> Vec<&str> {
    let (mut lines, mut kept) = (text.lines(), Vec::new());
    while let Some(line) = lines.next() {
        let code = line.trim_start();
        if code.starts_with("#[cfg(test)]") || code.starts_with("#[cfg(all(test") {
            let indent = line.len() - code.len();
            lines.find(|line| line.len() - line.trim_start().len() == indent && line.ends_with([';', '}']));
        } else if !code.starts_with("//") {
            kept.push(code);
        }
    }
    kept
}

/// The modules that `lines` declare in files of their own.
fn declared<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    lines
        .iter()
        .filter_map(|line| line.strip_suffix(';')?.rsplit_once("mod "))
        .map(|(_, name)| name)
        .collect()
}

/// The first name of each path that follows `root` in `code`, as `a` and `b` of `crate::{a::X, b}`.
fn named_after<'a>(root: &str, code: &'a str) -> Vec<&'a str> {
    let first_word =
        |path: &'a str| path.split(|c: char| !c.is_alphanumeric() && c != '_').find(|word| !word.is_empty());
    let paths = code.split(root).skip(1).flat_map(|rest| {
        let mut depth = 0;
        let starts = rest.char_indices().map_while(move |(at, c)| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            (depth > 0 || at == 0).then_some((at == 0 || (c == ',' && depth == 1)).then(|| &rest[at..]))
        });
        starts.flatten().filter(|path| !path.trim_start_matches([',', ' ']).starts_with('}'))
    });
    paths.filter_map(first_word).collect()
}

/// Lists each file of the module at `path` with each top-level module that it uses. `depth` counts from the crate's root.
fn uses(path: &Path, depth: usize) -> Vec<(PathBuf, String)> {
    let file = if path.is_dir() { path.join("mod.rs") } else { path.with_extension("rs") };
    let text = fs::read_to_string(&file).unwrap();
    let lines = product_lines(&text);
    let code = lines.join(" ");
    let named =
        ["crate::".into(), "super::".repeat(depth)].map(|root: String| named_after(&root, &code)).concat();
    let within = declared(&lines).into_iter().flat_map(|child| uses(&path.join(child), depth + 1));
    named.into_iter().map(|module| (file.clone(), module.into())).chain(within).collect()
}

#[test]
fn each_module_is_in_the_table_and_uses_only_what_its_row_allows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let library = fs::read_to_string(root.join("src/lib.rs")).unwrap();
    let rows = rows(&page);
    let listed = BTreeSet::from_iter(rows.iter().map(|row| row.module));
    let present = BTreeSet::from_iter(declared(&product_lines(&library)));
    assert_eq!(listed, present, "the table should have a row for each module of lib.rs");

    let mut faults = BTreeSet::new();
    for (index, row) in rows.iter().enumerate() {
        let allowed = allowed(&rows, index);
        for (file, used) in uses(&root.join("src").join(row.module), 1) {
            if !allowed.contains(&used.as_str()) {
                faults.insert(format!("{} may not use {used}", file.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_row_allows_what_it_names_and_not_its_neighbours() {
    let page = "# A\n## Modules\n| Base | `a` | Job | |\n| Parts | `b` | Job | base |\n| | `c` | Job | base |\n\
                | Front | `d` | Job | `c`, base |\n| | `e` | Job | parts |\n";
    let rows = rows(page);
    assert_eq!(allowed(&rows, 2), ["c", "a"]);
    assert_eq!(allowed(&rows, 3), ["d", "c", "a"]);
    assert_eq!(allowed(&rows, 4), ["e", "a", "b", "c"]);
}

#[test]
fn uses_are_found_in_groups_and_not_in_tests() {
    let text = "use crate::{\n    a::{X, Y},\n    b,\n};\n#[cfg(test)]\nmod tests {\n    use crate::c;\n}\n// crate::d\ncrate::e::f(g, h);";
    assert_eq!(named_after("crate::", &product_lines(text).join(" ")), ["a", "b", "e"]);
}
