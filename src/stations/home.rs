//! Where Campo keeps its own files.

use std::path::{Path, PathBuf};

use directories::{ProjectDirs, UserDirs};

#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// Where new stations' data files are suggested.
    data_folder: PathBuf,
}

impl Home {
    /// `CAMPO_HOME`, or else the platform's folders.
    pub fn locate() -> Self {
        if let Some(folder) = std::env::var_os("CAMPO_HOME").filter(|folder| !folder.is_empty()) {
            return Self::at(Path::new(&folder));
        }
        let Some((project, user)) = ProjectDirs::from("", "", "Campo").zip(UserDirs::new()) else {
            return Self::at(Path::new(".campo"));
        };
        let data_folder = user.document_dir().unwrap_or(user.home_dir()).join("Campo");
        Self { folder: project.config_dir().to_owned(), data_folder }
    }

    /// Everything under one folder, which is made when first written to.
    pub fn at(folder: &Path) -> Self {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
        Self { data_folder: folder.join("data"), folder }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn data_folder(&self) -> &Path {
        &self.data_folder
    }
}
