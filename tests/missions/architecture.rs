//! The code is held to the table of modules in `docs/architecture.md`.

use std::fs;
use std::path::{Path, PathBuf};

/// The order would allow it, but the autonomy may know nothing of the truth.
const BARRED: (&str, &str) = ("engine", "sim");

/// The lines of a formatted file, without its comments and the items that only tests have.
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

/// Each file of the module at `path`, which is `depth` below the crate's root, with each top module that it names.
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
fn each_module_is_in_the_table_and_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let [map, library] =
        ["docs/architecture.md", "src/lib.rs"].map(|file| fs::read_to_string(root.join(file)).unwrap());
    let order = Vec::from_iter(map.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next()));
    let [mut listed, mut present] = [order.clone(), declared(&product_lines(&library))];
    listed.sort_unstable();
    present.sort_unstable();
    assert_eq!(listed, present, "the table should have a row for each module of lib.rs");

    for (place, &module) in order.iter().enumerate() {
        for (file, used) in uses(&root.join("src").join(module), 1) {
            let is_allowed = order[..=place].contains(&used.as_str()) && (module, used.as_str()) != BARRED;
            assert!(is_allowed, "{} may not use {used}", file.display());
        }
    }
}

#[test]
fn uses_are_found_in_groups_and_not_in_tests() {
    let text = "use crate::{\n    a::{X, Y},\n    b,\n};\n#[cfg(test)]\nmod tests {\n    use crate::c;\n}\n// crate::d\ncrate::e::f(g, h);";
    assert_eq!(named_after("crate::", &product_lines(text).join(" ")), ["a", "b", "e"]);
}
