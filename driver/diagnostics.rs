//! Shows the compiler's diagnostics, to people and as JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Value, json};
use std::io::{IsTerminal, Write, stderr};
use std::ops::Range;
use std::{env, fmt};

/// Lines and columns count from 1, and columns count characters. The end is just past the span.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub path: String,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    pub line_text: String,
    /// The bytes of `line_text` that the span covers.
    pub marked: Range<usize>,
}

/// With a place, another line that matters. Without one, a way out.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub message: String,
    pub place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub message: String,
    pub place: Option<Place>,
    pub notes: Vec<Note>,
}

/// The error of a program that the compiler refuses.
#[derive(Debug)]
pub struct Rejected(pub Vec<Diagnostic>);

impl fmt::Display for Rejected {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut texts = self.0.iter().map(|it| it.render(&Renderer::plain()));
        texts.try_for_each(|text| writeln!(formatter, "{text}"))
    }
}

impl std::error::Error for Rejected {}

impl Place {
    fn snippet(&self, kind: AnnotationKind) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
        Snippet::source(&self.line_text)
            .path(&self.path)
            .line_start(self.line)
            .annotation(kind.span(self.marked.clone()))
    }
}

impl Diagnostic {
    fn render(&self, renderer: &Renderer) -> String {
        let snippet = self.place.iter();
        let mut error = Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(snippet.map(|place| place.snippet(AnnotationKind::Primary)));
        let mut elsewhere = Vec::new();
        for note in &self.notes {
            match &note.place {
                Some(place) => {
                    let title = Level::NOTE.secondary_title(&note.message);
                    elsewhere.push(title.element(place.snippet(AnnotationKind::Context)));
                }
                None => error = error.element(Level::HELP.message(&note.message)),
            }
        }
        elsewhere.insert(0, error);
        renderer.render(&elsewhere)
    }

    pub fn to_json(&self) -> Value {
        let notes = self.notes.iter().map(|it| remark(&it.message, &it.place));
        let mut object = remark(&self.message, &self.place);
        object["severity"] = "error".into();
        object["notes"] = notes.collect();
        object["rendered"] = self.render(&Renderer::plain()).into();
        object
    }
}

fn remark(message: &str, place: &Option<Place>) -> Value {
    let place = place.as_ref();
    json!({
        "message": message,
        "file": place.map(|it| &it.path),
        "line": place.map(|it| it.line),
        "column": place.map(|it| it.column),
        "end_line": place.map(|it| it.end_line),
        "end_column": place.map(|it| it.end_column),
    })
}

/// Writes any error to standard error, in colour on a terminal.
pub fn report(error: &anyhow::Error) {
    let in_colour = stderr().is_terminal() && env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
    let renderer = match in_colour {
        true => Renderer::styled(),
        false => Renderer::plain(),
    };
    let texts = match error.downcast_ref() {
        Some(Rejected(diagnostics)) => diagnostics.iter().map(|it| it.render(&renderer)).collect(),
        None => {
            let title = Level::ERROR.secondary_title(format!("{error:#}"));
            vec![renderer.render(&[Group::with_title(title)])]
        }
    };
    // With standard error closed there is nowhere left to complain.
    _ = writeln!(stderr(), "{}", texts.join("\n\n"));
}
