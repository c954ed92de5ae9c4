//! Reads typed values from a JSON document, with errors that give the path of the value.

use std::fmt::Display;
use std::ops::RangeInclusive;

use anyhow::{Error, Result, anyhow};
use serde_json::Value;

/// A value of a JSON document, with its path, such as `targetShips[0].initial`.
pub struct JsonNode<'a> {
    path: String,
    value: &'a Value,
}

impl<'a> JsonNode<'a> {
    pub fn root(value: &'a Value) -> Self {
        Self { path: String::new(), value }
    }

    /// The text of a warning or an error about this value: its path, then `remark`.
    pub fn note(&self, remark: impl Display) -> String {
        format!("{}: {remark}", self.path)
    }

    pub fn error(&self, problem: impl Display) -> Error {
        anyhow!(self.note(problem))
    }

    fn expected(&self, what: impl Display) -> Error {
        match self.value {
            Value::Object(_) | Value::Array(_) => self.error(format!("expected {what}")),
            value => self.error(format!("expected {what}, found {value}")),
        }
    }

    /// The value at the first of the dotted `paths` that has one. A null counts as no value.
    pub fn find(&self, paths: &[&str]) -> Result<Option<Self>> {
        paths.iter().find_map(|path| self.descend(path).transpose()).transpose()
    }

    fn descend(&self, path: &str) -> Result<Option<Self>> {
        if let Some((first, rest)) = path.split_once('.') {
            return self.descend(first)?.map_or(Ok(None), |child| child.descend(rest));
        }
        let members = self.value.as_object().ok_or_else(|| self.expected("an object in { }"))?;
        let dot = if self.path.is_empty() { "" } else { "." };
        let child = |value| Self { path: format!("{}{dot}{path}", self.path), value };
        Ok(members.get(path).filter(|value| !value.is_null()).map(child))
    }

    /// Does the same as [`Self::find`], but a missing value is an error, which names the first of `paths`.
    pub fn require(&self, paths: &[&str]) -> Result<Self> {
        self.find(paths)?.ok_or_else(|| self.error(format!("{} is missing", paths[0])))
    }

    /// The elements of the list at the first of `paths` that has a value. There are none if no path has one.
    pub fn list_at(&self, paths: &[&str]) -> Result<Vec<Self>> {
        let Some(list) = self.find(paths)? else { return Ok(Vec::new()) };
        let items = list.value.as_array().ok_or_else(|| list.expected("a list in [ ]"))?;
        let child = |(index, value)| Self { path: format!("{}[{index}]", list.path), value };
        Ok(items.iter().enumerate().map(child).collect())
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64> {
        (self.value.as_f64().filter(|number| range.contains(number)))
            .ok_or_else(|| self.expected(format!("a number from {} to {}", range.start(), range.end())))
    }

    pub fn number_at(&self, paths: &[&str], range: RangeInclusive<f64>) -> Result<Option<f64>> {
        self.find(paths)?.map(|node| node.number(range)).transpose()
    }

    /// Reads text and puts it on one line. Blank text counts as no value, and a number is converted to text.
    pub fn text_at(&self, paths: &[&str]) -> Result<Option<String>> {
        let Some(node) = self.find(paths)? else { return Ok(None) };
        let text = match node.value {
            Value::String(text) => text.split_whitespace().collect::<Vec<_>>().join(" "),
            Value::Number(number) => number.to_string(),
            _ => return Err(node.expected("text in quotes")),
        };
        Ok((!text.is_empty()).then(|| crate::text::printable(&text).into()))
    }
}
