//! The requests that the server answers. The compiler does the thinking; this file turns paths into URLs.

use super::question::Topic;
use super::workspace::{Place, Workspace, canonical, has_names, path_of};
use crate::{cache, compiler, output};
use anyhow::Result;
use lsp_types::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::fs;

#[derive(Deserialize)]
pub struct Reference {
    pub location: Place,
    #[serde(rename = "isDeclaration")]
    is_declaration: bool,
}

/// Nothing for Yail and YueScript, whose names are not known before they run.
fn ask_at<T: DeserializeOwned>(
    workspace: &mut Workspace,
    topic: Topic,
    at: &TextDocumentPositionParams,
) -> Result<Option<T>> {
    let path = path_of(&at.text_document.uri)?;
    if !has_names(&path) {
        return Ok(None);
    }
    let entry = workspace.entry_of(&path);
    workspace.question(topic, &entry, &path, at.position).ask()
}

pub fn symbols(workspace: &mut Workspace, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
    let path = path_of(&params.text_document.uri)?;
    let outline = workspace.question(Topic::Outline, &path, &path, Position::default()).ask()?;
    Ok(Some(DocumentSymbolResponse::Nested(outline)))
}

/// Nothing while the file has a syntax error, which its diagnostics already show.
pub fn formatting(workspace: &mut Workspace, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
    let path = path_of(&params.text_document.uri)?;
    let text = workspace.read(&path)?;
    let reply = compiler::format(path.as_ref(), text.as_bytes())?;
    if !reply.diagnostics.is_empty() {
        return Ok(None);
    }
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let end = Position::new(text.matches('\n').count() as u32, last_line.encode_utf16().count() as u32);
    let edit = TextEdit::new(Range::new(Position::default(), end), String::from_utf8(reply.output)?);
    Ok(Some(Vec::from_iter((edit.new_text != text).then_some(edit))))
}

pub fn hover(workspace: &mut Workspace, params: HoverParams) -> Result<Option<Hover>> {
    ask_at(workspace, Topic::Hover, &params.text_document_position_params)
}

pub fn completion(workspace: &mut Workspace, params: CompletionParams) -> Result<Option<CompletionResponse>> {
    Ok(ask_at(workspace, Topic::Completion, &params.text_document_position)?.map(CompletionResponse::Array))
}

pub fn definition(workspace: &mut Workspace, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
    let places: Vec<Place> =
        ask_at(workspace, Topic::Definition, &params.text_document_position_params)?.unwrap_or_default();
    let locations = places.iter().map(|place| location_of(workspace, place));
    Ok(Some(GotoDefinitionResponse::Array(locations.collect::<Result<_>>()?)))
}

/// A file that only the compiler has is written to the cache, where the editor can open it.
pub fn location_of(workspace: &Workspace, place: &Place) -> Result<Location> {
    let Some(text) = &place.text else {
        return Ok(Location::new(workspace.url_of(&place.path)?, place.range));
    };
    let name = match place.is_in_header() {
        true => place.path.trim_matches(['<', '>']).replace([' ', '/'], "_") + ".yo",
        false => place.path.trim_start_matches([':', '/']).into(),
    };
    let path = cache::library_copies()?.join(name);
    if fs::read_to_string(&path).ok().as_ref() != Some(text) {
        fs::create_dir_all(path.parent().unwrap_or(&path))?;
        output::replace(&path, text.as_bytes(), output::Mode::Plain)?;
    }
    Ok(Location::new(workspace.url_of(&path.to_string_lossy())?, place.range))
}

/// Asks each program that holds the definition. They come sorted by file and position.
pub fn find_references(workspace: &mut Workspace, at: &TextDocumentPositionParams) -> Result<Vec<Reference>> {
    let mut found: Vec<Reference> = ask_at(workspace, Topic::References, at)?.unwrap_or_default();
    let declaration = found.iter().find(|found| found.is_declaration && found.location.is_in_program());
    if let Some(Reference { location, .. }) = declaration {
        let (path, position) = (canonical(&location.path), location.range.start);
        for entry in workspace.programs_around(&path) {
            found.extend(workspace.question(Topic::References, &entry, &path, position).ask::<Vec<Reference>>()?);
        }
    }
    let key = |found: &Reference| (canonical(&found.location.path), found.location.range.start);
    found.sort_by_cached_key(key);
    found.dedup_by_key(|found| key(found));
    Ok(found)
}

pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let mut found = find_references(workspace, &params.text_document_position)?;
    found.retain(|found| {
        found.location.is_in_program() && (params.context.include_declaration || !found.is_declaration)
    });
    found.iter().map(|found| location_of(workspace, &found.location)).collect::<Result<_>>().map(Some)
}
