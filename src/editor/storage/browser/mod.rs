//! Files, in a browser. A page can read only what the user has picked, and writes by downloading.

mod picker;
mod slot;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

pub use picker::{pick_files, take_picked};
pub use slot::Slot;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Event, HtmlAnchorElement, Url, Window};
pub use web_time::SystemTime;

use super::name_of;
use crate::files::{self, FileError, ImportOptions, LevelFormat, LoadedLevel, Unread};

/// How long a download has to start before its data is freed.
const DOWNLOAD_MILLISECONDS: i32 = 60_000;

thread_local! {
    /// The files that were picked or saved, by name. A browser does not tell their folders.
    static FILES: RefCell<BTreeMap<OsString, Vec<u8>>> = RefCell::default();
    /// `None` until the page is listened to.
    static IS_UNSAVED: Cell<Option<bool>> = const { Cell::new(None) };
}

pub fn load(path: &Path, options: &ImportOptions) -> Result<LoadedLevel, FileError> {
    let mut linked =
        |name: &str| read_plain(name.as_ref()).map_err(|why| Unread::Missing(why.to_string()));
    (read_plain(path).map_err(|why| FileError::io("read", &why)))
        .and_then(|bytes| files::read(&bytes, LevelFormat::from_path(path), options, &mut linked))
        .map_err(|error| error.in_file(path))
}

pub fn read_plain(path: &Path) -> io::Result<Vec<u8>> {
    let why =
        "it was not among the files picked; pick a level and the files that it names together";
    (FILES.with_borrow(|files| files.get(path.file_name()?).cloned()))
        .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, why))
}

pub fn write(path: &Path, text: &str) -> Result<(), FileError> {
    let name = name_of(path);
    download(&name, text).map_err(|why| FileError::io("write", &io_error(why)).in_file(path))?;
    keep(name, text.into());
    Ok(())
}

/// Not a folder, but what this page's keys in the browser's local storage start with.
pub fn default_state_folder() -> Option<PathBuf> {
    let page = window().ok()?.location().pathname().ok()?;
    Some(format!("bevy_triangulation{page}").into())
}

/// Has the browser ask before it leaves the page, or not.
pub fn ask_before_leaving(is_unsaved: bool) {
    if IS_UNSAVED.replace(Some(is_unsaved)).is_none()
        && let Ok(window) = window()
    {
        let object = Closure::<dyn Fn(Event)>::new(|leaving: Event| {
            if IS_UNSAVED.get() == Some(true) {
                leaving.prevent_default();
            }
        });
        let object = object.into_js_value();
        _ = window.add_event_listener_with_callback("beforeunload", object.unchecked_ref());
    }
}

fn keep(name: String, bytes: Vec<u8>) {
    FILES.with_borrow_mut(|files| files.insert(name.into(), bytes));
}

fn download(name: &str, text: &str) -> Result<(), JsValue> {
    let blob = Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into()))?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let link: HtmlAnchorElement = element("a")?;
    link.set_href(&url);
    link.set_download(name);
    link.click();
    let free = Closure::once_into_js(move || _ = Url::revoke_object_url(&url));
    window()?.set_timeout_with_callback_and_timeout_and_arguments_0(
        free.unchecked_ref(),
        DOWNLOAD_MILLISECONDS,
    )?;
    Ok(())
}

fn window() -> Result<Window, JsValue> {
    web_sys::window().ok_or_else(|| "the editor is not on a page".into())
}

fn element<T: JsCast>(tag: &str) -> Result<T, JsValue> {
    let document = window()?.document().ok_or("the page has no document")?;
    Ok(document.create_element(tag)?.unchecked_into())
}

fn io_error(thrown: JsValue) -> io::Error {
    let message = (thrown.dyn_ref::<js_sys::Error>()).map(|error| error.message().into());
    io::Error::other(
        message
            .or(thrown.as_string())
            .unwrap_or_else(|| format!("{thrown:?}")),
    )
}
