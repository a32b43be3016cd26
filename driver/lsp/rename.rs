//! Renames, after trying the edits on a copy of the workspace. A new name may be a keyword, clash with another, or
//! quietly hide one, and only the compiler can tell.

use super::requests::{Reference, find_references};
use super::transport;
use super::workspace::{Workspace, canonical};
use anyhow::{Result, bail, ensure};
use lsp_types::*;
use std::collections::{BTreeSet, HashMap};

pub fn rename(workspace: &mut Workspace, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let name = params.new_name;
    let is_word = name.chars().all(|character| character.is_alphanumeric() || character == '_');
    ensure!(is_word && name.starts_with(|first: char| !first.is_numeric()), "`{name}` is not a name");
    let found = find_references(workspace, &params.text_document_position)?;
    ensure!(!found.is_empty(), "there is no name here to rename");
    ensure!(
        !found.iter().any(|reference| reference.location.is_in_library()),
        "the standard library declares or calls this name, so it cannot be renamed"
    );
    ensure!(!found.iter().any(|reference| reference.location.is_in_header()), "a C header declares this name");
    ensure_same_meaning(workspace, &found, &name)?;

    let mut changes = HashMap::<Url, Vec<TextEdit>>::new();
    for Reference { location, .. } in found {
        let edits = changes.entry(workspace.url_of(&location.path)?).or_default();
        edits.push(TextEdit::new(location.range, name.clone()));
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}

/// The references are in order, so the first stays where it is.
fn ensure_same_meaning(workspace: &mut Workspace, found: &[Reference], name: &str) -> Result<()> {
    let entries = BTreeSet::from_iter(found.iter().map(|it| workspace.entry_of(&canonical(&it.location.path))));
    let mut renamed = with_new_name(workspace, found, name)?;
    for entry in entries {
        let (before, after) = (workspace.check(&entry)?.diagnostics, renamed.check(&entry)?.diagnostics);
        let is_new = |message: &&String| !before.iter().any(|old| old.message == **message);
        // An old error may quote the name, and a new syntax error hides all the old ones.
        let first_new = after.iter().map(|remark| &remark.message).find(is_new);
        if let Some(message) = first_new.filter(|_| before.len() != after.len()) {
            bail!("the name `{name}` would break the program: {message}");
        }
    }
    let first = &found[0].location;
    let document = TextDocumentIdentifier::new(workspace.url_of(&first.path)?);
    let found_after = find_references(&mut renamed, &TextDocumentPositionParams::new(document, first.range.start))?;
    ensure!(found_after.len() == found.len(), "the name `{name}` is in use, and the program would change its meaning");
    Ok(())
}

fn with_new_name(workspace: &Workspace, found: &[Reference], name: &str) -> Result<Workspace> {
    let mut renamed = workspace.clone();
    for Reference { location, .. } in found.iter().rev() {
        let mut text = renamed.read(&canonical(&location.path))?;
        transport::replace(&mut text, location.range, name);
        renamed.set_text(&workspace.url_of(&location.path)?, text)?;
    }
    Ok(renamed)
}
