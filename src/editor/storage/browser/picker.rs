//! The browser's own dialog for choosing files.

use std::cell::Cell;
use std::io;
use std::path::PathBuf;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlInputElement};

use super::{element, io_error, keep};
use crate::editor::storage::Purpose;
use crate::files::{Level, LevelFormat};

type Picked = (Purpose, io::Result<PathBuf>);

thread_local! {
    static PICKED: Cell<Option<Picked>> = const { Cell::new(None) };
    /// Safari drops the choice if nothing holds the element meanwhile.
    static INPUT: Cell<Option<HtmlInputElement>> = const { Cell::new(None) };
}

/// Opens the dialog. [`take_picked`] has the answer later, unless the user cancels.
pub fn pick_files(purpose: Purpose) -> io::Result<()> {
    let input: HtmlInputElement = element("input").map_err(io_error)?;
    input.set_type("file");
    match purpose {
        Purpose::Reference => input.set_accept(".png"),
        // A map comes with its tilesets, and a level with its reference picture.
        _ => input.set_multiple(true),
    }
    let source = input.clone();
    let on_change = Closure::once_into_js(move || {
        let list = source.files().into_iter();
        let files = list.flat_map(|list| (0..list.length()).filter_map(move |at| list.get(at)));
        let files = Vec::from_iter(files);
        spawn_local(async move { PICKED.set(Some((purpose, read_all(files).await))) });
    });
    input.set_onchange(Some(on_change.unchecked_ref()));
    input.click();
    INPUT.set(Some(input));
    Ok(())
}

/// The main one of the files that were picked, once all have been read.
pub fn take_picked() -> Option<Picked> {
    PICKED.take()
}

async fn read_all(files: Vec<File>) -> io::Result<PathBuf> {
    for file in &files {
        let name = file.name();
        if file.size() > Level::MAX_BYTES as f64 {
            let limit = Level::MAX_BYTES;
            return Err(io::Error::other(format!(
                "{name}: past the limit of {limit} bytes"
            )));
        }
        let buffer = JsFuture::from(file.array_buffer()).await;
        let buffer =
            buffer.map_err(|why| io::Error::other(format!("{name}: {}", io_error(why))))?;
        keep(name, js_sys::Uint8Array::new(&buffer).to_vec());
    }
    let main = files.iter().map(File::name).min_by_key(|name| rank(name));
    (main.map(PathBuf::from)).ok_or_else(|| io::Error::other("no file was picked"))
}

/// Files that name others come before those that may be named.
fn rank(name: &str) -> u8 {
    match LevelFormat::from_path(name) {
        Some(LevelFormat::Import) => 0,
        Some(LevelFormat::Ldtk) if name.to_lowercase().ends_with(".ldtkl") => 2,
        Some(LevelFormat::Json) => 2,
        Some(LevelFormat::Png) => 3,
        Some(_) => 1,
        None => 4,
    }
}
