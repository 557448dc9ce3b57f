//! Copies CSS without the declarations that `usvg` would stumble on.
//!
//! A browser skips a declaration that it cannot read. `usvg` skips all that follow it too, and lets
//! a colour that it cannot read override the fallback that editors write before it.

use roxmltree::Node;
use simplecss::DeclarationTokenizer;
use svgtypes::{Paint, Transform};

use super::{attribute, is_shape, tag};
use crate::files::warnings::Warnings;

const UNSUPPORTED: &str = "CSS that is not supported is ignored";

/// A style sheet, or the `style` attribute of `element`.
pub(super) fn readable(css: &str, element: Node, warnings: &mut Warnings) -> String {
    let mut copy = String::new();
    // The paints that have a value in this block.
    let mut declared: Vec<String> = Vec::new();
    for (piece, end) in pieces(css) {
        let piece = piece.as_str();
        match piece.split_once(':') {
            Some((name, value)) if end != "{" && !name.trim().starts_with('@') => {
                let name = name.trim();
                let is_declared = declared.iter().any(|earlier| earlier == name);
                let value = value.split('!').next().unwrap_or(value).trim();
                warn_if_ignored(name, value, element, warnings);
                if is_paint(name) && Paint::from_str(value).is_err() {
                    if !is_declared && attribute(element, name).is_none() {
                        copy.extend([
                            name,
                            ":",
                            readable_paint(name, value, element, warnings),
                            ";",
                        ]);
                    }
                } else if is_understood(piece) {
                    declared.extend((is_paint(name) && !is_declared).then(|| name.to_owned()));
                    copy.extend([piece, ";"]);
                }
                copy += end.trim_start_matches(';');
            }
            _ if end == ";" && !piece.contains('@') => {}
            _ => {
                let rule = piece
                    .split([' ', '(', '\n', '\t'])
                    .find(|word| !word.is_empty());
                if let Some(rule @ ("@media" | "@supports" | "@layer" | "@container" | "@scope")) =
                    rule
                {
                    warnings.add_with_detail(UNSUPPORTED, element, rule);
                }
                copy.extend([piece, end]);
            }
        }
        if end != ";" {
            declared.clear();
        }
    }
    copy
}

pub(super) fn is_paint(name: &str) -> bool {
    matches!(name, "fill" | "stroke")
}

/// A paint that `usvg` can read, and that paints where a browser would.
pub(super) fn readable_paint<'a>(
    name: &str,
    value: &'a str,
    element: Node,
    warnings: &mut Warnings,
) -> &'a str {
    match value.split("icc-color").next().unwrap_or(value).trim() {
        plain if Paint::from_str(plain).is_ok() => plain,
        "" | "unset" => "inherit",
        "initial" if name == "fill" => "black",
        "initial" => "none",
        function if function.contains('(') => {
            warnings.add("colours that cannot be read become grey", element);
            "gray"
        }
        _ => {
            warnings.add_with_detail("attributes that cannot be read are ignored", element, name);
            "inherit"
        }
    }
}

/// Browsers follow these, and `usvg` passes over them.
pub(super) fn warn_if_ignored(name: &str, value: &str, element: Node, warnings: &mut Warnings) {
    let is_ignored = match name {
        _ if value.trim() == "none" => false,
        "transform" => value.parse::<Transform>().is_err(),
        "transform-box" => value.trim() != "view-box",
        "clip-path" => !value.contains("url("),
        "translate" | "rotate" | "scale" => true,
        "x" | "y" | "cx" | "cy" | "r" | "rx" | "ry" | "width" | "height" | "d" => {
            tag(element).is_some_and(|tag| is_shape(tag) || matches!(tag, "style" | "use"))
        }
        _ => false,
    };
    if is_ignored {
        warnings.add_with_detail(UNSUPPORTED, element, name);
    }
}

/// Whether the parser that `usvg` uses gets past this declaration to the next.
fn is_understood(declaration: &str) -> bool {
    DeclarationTokenizer::from(format!("{declaration};a:b").as_str()).count() == 2
}

/// Each run of text up to a `;`, `{` or `}` outside quotes and brackets, less its comments, and
/// that mark.
fn pieces(mut css: &str) -> impl Iterator<Item = (String, &str)> {
    std::iter::from_fn(move || {
        let (mut piece, mut depth) = (String::new(), 0_usize);
        while let Some(next) = css.chars().next() {
            let (first, rest) = css.split_at(next.len_utf8());
            let kept = match next {
                ';' | '{' | '}' if depth == 0 => {
                    css = rest;
                    return Some((piece, first));
                }
                '/' if rest.starts_with('*') => {
                    css = rest[1..].split_once("*/").map_or("", |(_, after)| after);
                    continue;
                }
                '"' | '\'' => rest.find(next).map_or(css, |length| &css[..length + 2]),
                _ => first,
            };
            depth = (depth + usize::from(next == '(')).saturating_sub(usize::from(next == ')'));
            piece += kept;
            css = &css[kept.len()..];
        }
        (!piece.is_empty()).then_some((piece, ""))
    })
}
