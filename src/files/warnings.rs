//! What an import left out, gathered by cause.

use roxmltree::Node;

use super::text;

/// How many elements a warning names before it only counts.
const MAX_NAMED: usize = 10;

#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

struct Warning {
    cause: &'static str,
    named: Vec<String>,
    count: usize,
}

impl Warnings {
    pub fn add(&mut self, cause: &'static str, element: Node) {
        self.add_with_detail(cause, element, "");
    }

    pub fn add_with_detail(&mut self, cause: &'static str, element: Node, detail: &str) {
        let known = self.0.iter().position(|warning| warning.cause == cause);
        let index = known.unwrap_or_else(|| {
            self.0.push(Warning {
                cause,
                named: Vec::new(),
                count: 0,
            });
            self.0.len() - 1
        });
        let warning = &mut self.0[index];
        warning.count += 1;
        if warning.count <= MAX_NAMED {
            warning.named.push(describe(element, detail));
        }
    }

    pub fn into_lines(self) -> Vec<String> {
        let line = |warning: Warning| {
            let line = format!("{}: {}", warning.cause, warning.named.join(", "));
            match warning.count - warning.named.len() {
                0 => line,
                more => format!("{line} and {more} more"),
            }
        };
        self.0.into_iter().map(line).collect()
    }
}

/// Such as `<text> "title" on line 4`.
fn describe(element: Node, detail: &str) -> String {
    let tag = element.tag_name().name();
    let name = element.attribute("name").or(element.attribute("id"));
    let name = name.map(|name| format!(" {name:?}")).unwrap_or_default();
    let (line, _) = text::position(element.document().input_text(), element.range().start);
    match detail {
        "" => format!("<{tag}>{name} on line {line}"),
        _ => format!("<{tag}>{name} on line {line} ({detail})"),
    }
}
