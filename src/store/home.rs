//! Where Campo keeps its own files.

use std::path::{Path, PathBuf};

use directories::{ProjectDirs, UserDirs};

use super::document;
use crate::logfile::Bookmarks;
use crate::system::Autostart;

/// A file of this name beside the program makes it keep everything there.
const PORTABLE_MARK: &str = "portable.txt";

#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// Where new stations' data files are suggested.
    data_folder: PathBuf,
    place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Usual,
    /// It travels with the program, perhaps on a drive whose letter changes.
    Portable,
    Named,
}

impl Home {
    /// `CAMPO_HOME`, else beside a portable program, else the platform's folders.
    pub fn locate() -> Self {
        if let Some(folder) = std::env::var_os("CAMPO_HOME").filter(|folder| !folder.is_empty()) {
            return Self::at(Path::new(&folder));
        }
        let beside = std::env::current_exe().ok().map(|program| program.with_file_name(PORTABLE_MARK));
        if let Some(mark) = beside.filter(|mark| mark.is_file()) {
            return Self { place: Place::Portable, ..Self::at(&mark.with_file_name("settings")) };
        }
        let Some((project, user)) = ProjectDirs::from("", "", "Campo").zip(UserDirs::new()) else {
            return Self::at(Path::new(".campo"));
        };
        let data_folder = user.document_dir().unwrap_or(user.home_dir()).join("Campo");
        Self { folder: project.config_dir().to_owned(), data_folder, place: Place::Usual }
    }

    /// Everything under one folder, which is made when first written to.
    pub fn at(folder: &Path) -> Self {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        Self { data_folder: folder.join("data"), folder, place: Place::Named }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Each settings folder has a service of its own name. Users may have a `campo.service` of their own making.
    pub fn autostart(&self) -> Autostart {
        let hash = document::hash(&self.folder.to_string_lossy());
        Autostart {
            name: if self.place == Place::Usual {
                "campo-watch".to_owned()
            } else {
                format!("campo-watch-{hash:08x}")
            },
            home: (self.place == Place::Named).then(|| self.folder.clone()),
        }
    }

    pub fn bookmarks(&self) -> Bookmarks {
        Bookmarks::in_home(&self.folder)
    }

    /// The usual place of a station's samples.
    pub fn data_file(&self, stem: &str) -> PathBuf {
        self.data_folder.join(format!("{stem}.dat"))
    }

    /// `file` as the settings are to hold it.
    pub(super) fn stored_path<'a>(&self, file: &'a Path) -> &'a Path {
        file.strip_prefix(&self.folder).ok().filter(|_| self.place == Place::Portable).unwrap_or(file)
    }

    pub fn data_folder(&self) -> &Path {
        &self.data_folder
    }
}
