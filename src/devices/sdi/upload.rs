//! From the PC to the card. Each file is written under a temporary name and read back; only then is
//! the old one deleted and the new one renamed.

use std::collections::{HashMap, VecDeque};
use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::block::WritePermit;
use super::file::Span;
use super::folders::find;
use super::{
    CardPath, Client, ClientState, Entry, Listed, Meter, Name, NameError, Phase, SdiError, Transfer,
    with_client,
};
use crate::logfile::FileError;
use crate::modem::{Connection, Interruption};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UploadRequest {
    pub local: PathBuf,
    /// The path of the copy. If it names a folder, a file is put inside it.
    pub remote: CardPath,
    /// `remote` is the parent of the copy, even when `local` is a folder.
    pub inside: bool,
    pub recursive: bool,
    pub replace: bool,
    /// Give short names to those that do not fit, instead of refusing them.
    pub shorten: bool,
}

enum Item {
    Folder(CardPath),
    File { local: PathBuf, remote: CardPath, size: u32 },
}

#[derive(Default)]
struct Upload {
    items: VecDeque<Item>,
    /// The current listing of each folder that is written to.
    listings: HashMap<CardPath, Vec<Entry>>,
    /// At least this many bytes are free on the card.
    free: u64,
    /// The first item's temporary file, which may exist, and whether it has been verified.
    copy: Option<(Name, bool)>,
}

pub fn upload(
    connection: &mut Connection,
    state: &mut ClientState,
    job: &UploadRequest,
    meter: &mut Meter<'_>,
) -> Result<(), SdiError> {
    // This is checked before dialling, so that a mistyped name costs no call.
    if inspect(&job.local)?.is_dir() && !job.recursive {
        return Err(SdiError::IsAFolder(job.local.display().to_string()));
    }
    let mut planned: Option<Upload> = None;
    let outcome = connection.run_reconnecting(|channel, advanced| {
        with_client(channel, state, |client| {
            let permit = client.write_permit()?;
            let upload = match &mut planned {
                Some(upload) => upload,
                None => planned.insert(Upload::plan(client, job, permit, meter)?),
            };
            let waiting = upload.items.len();
            let outcome = upload.run(client, permit, meter);
            *advanced = upload.items.len() < waiting;
            if outcome.as_ref().is_err_and(|error| !error.is_bad_line()) {
                _ = client.shielded(|client| upload.discard_copy(client));
            }
            outcome
        })
    });
    let (Err(cause), Some(Upload { items, copy: Some((copy, verified)), .. })) = (&outcome, planned) else {
        return outcome;
    };
    let Some(Item::File { remote, .. }) = items.front() else { return outcome };
    let copy = remote.split().unwrap_or((CardPath::default(), &copy)).0.join(&copy);
    if verified {
        return Err(SdiError::Stranded { copy, target: remote.clone(), cause: Box::new(cause.clone()) });
    }
    meter.transfer.leftover = Some(copy);
    outcome
}

/// Refuses pipes and devices, whose opening could wait for ever.
fn inspect(local: &Path) -> Result<fs::Metadata, FileError> {
    let found = fs::metadata(local).map_err(|error| FileError::from_io(local, &error))?;
    if found.is_dir() || found.is_file() { Ok(found) } else { Err(FileError::NotAFile(local.to_owned())) }
}

fn read_from(local: &Path) -> Result<impl FnMut(&Span) -> Result<Vec<u8>, SdiError>, FileError> {
    let mut file = File::open(local).map_err(|error| FileError::from_io(local, &error))?;
    Ok(move |span: &Span| {
        let mut bytes = vec![0; span.len()];
        let read = file.seek(SeekFrom::Start(span.start.into())).and_then(|_| file.read_exact(&mut bytes));
        read.map(|()| bytes).map_err(|error| FileError::from_io(local, &error).into())
    })
}

/// The card's names for some entries of one folder on the PC, which go beside those in `there`.
/// Names that fit have the first pick, and a shortened one replaces nothing: it may stand for another file.
fn card_names(
    locals: &[PathBuf],
    there: &[Entry],
    shorten: bool,
    meter: &mut Meter<'_>,
) -> Result<Vec<Name>, SdiError> {
    let long = |local: &PathBuf| {
        let named = if local.file_name().is_some() {
            local.clone()
        } else {
            local.canonicalize().unwrap_or_default()
        };
        named.file_name().unwrap_or_default().to_string_lossy().into_owned()
    };
    let fitting: Vec<_> = locals.iter().map(|local| Name::fresh(&long(local), local.is_dir())).collect();
    let mut names: Vec<Name> = Vec::new();
    for (local, fit) in locals.iter().zip(&fitting) {
        let is_taken = |name: &Name| {
            names.contains(name)
                || find(there, name).is_some()
                || fitting.iter().flatten().any(|fit| fit == name)
        };
        let short = || Name::shortened(&long(local), local.is_dir(), is_taken);
        let name = match fit {
            // Two names may differ only in their capitals.
            Ok(name) if !names.contains(name) => name.clone(),
            _ if shorten => {
                meter.transfer.shortened.push((long(local), short()));
                short()
            }
            _ => return Err(NameError::Unfit { name: long(local), short: short() }.into()),
        };
        names.push(name);
    }
    Ok(names)
}

impl Upload {
    /// Checks everything that can be checked before the first byte is written.
    fn plan(
        client: &mut Client<'_>,
        job: &UploadRequest,
        permit: WritePermit,
        meter: &mut Meter<'_>,
    ) -> Result<Self, SdiError> {
        let mut upload = Self::default();
        meter.transfer = Transfer::default();
        let mut remote = job.remote.clone();
        let is_folder = match remote.split() {
            Some((folder, name)) if !job.inside => {
                find(upload.listing(client, &folder)?, name).is_some_and(|entry| entry.folder)
            }
            _ => true,
        };
        if job.inside || remote.is_root() || (is_folder && !job.local.is_dir()) {
            let there = upload.listing(client, &remote)?;
            let names = card_names(std::slice::from_ref(&job.local), there, job.shorten, meter)?;
            remote = names.iter().fold(remote, |folder, name| folder.join(name));
        }
        upload.add(client, job, &job.local, remote, meter)?;
        for item in &upload.items {
            let Item::File { local, size, .. } = item else { continue };
            meter.transfer.to_move += 2 * u64::from(*size);
            let mut source = read_from(local)?;
            for span in client.spans(0..*size).iter().filter(|_| permit.software_handshake) {
                permit.check(&source(span)?)?;
            }
        }
        Ok(upload)
    }

    fn listing(&mut self, client: &mut Client<'_>, folder: &CardPath) -> Result<&mut Vec<Entry>, SdiError> {
        if !self.listings.contains_key(folder) {
            self.listings.insert(folder.clone(), client.checked_list(folder)?);
        }
        Ok(self.listings.entry(folder.clone()).or_default())
    }

    fn add(
        &mut self,
        client: &mut Client<'_>,
        job: &UploadRequest,
        local: &Path,
        remote: CardPath,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        remote.check_depth()?;
        let found = inspect(local)?;
        let (folder, name) = remote.split().ok_or(SdiError::Root)?;
        match find(self.listing(client, &folder)?, name).map(|entry| entry.folder) {
            Some(is_folder) if is_folder != found.is_dir() => return Err(SdiError::Exists(remote)),
            Some(false) if !job.replace => return Err(SdiError::WouldReplace(remote)),
            Some(_) => {}
            None => {
                Name::fresh(name.as_str(), found.is_dir())?;
                if found.is_dir() {
                    self.listings.insert(remote.clone(), Vec::new());
                    self.items.push_back(Item::Folder(remote.clone()));
                }
            }
        }
        if found.is_file() {
            let Ok(size) = u32::try_from(found.len()) else {
                return Err(SdiError::CardFull { needs: found.len(), free: client.disk()?.free });
            };
            self.items.push_back(Item::File { local: local.to_owned(), remote, size });
            return Ok(());
        }
        let inside = fs::read_dir(local).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut inside: Vec<PathBuf> = inside.map_err(|error| FileError::from_io(local, &error))?;
        inside.sort();
        let names = card_names(&inside, self.listing(client, &remote)?, job.shorten, meter)?;
        inside
            .iter()
            .zip(names)
            .try_for_each(|(local, name)| self.add(client, job, local, remote.join(&name), meter))
    }

    fn run(
        &mut self,
        client: &mut Client<'_>,
        permit: WritePermit,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        while let Some(item) = self.items.pop_front() {
            let outcome = match &item {
                Item::Folder(remote) => client.make_missing_folder(remote).map(|()| self.note(remote, true)),
                Item::File { local, remote, size } => self.put(client, permit, local, remote, *size, meter),
            };
            if outcome.is_err() {
                self.items.push_front(item);
                return outcome;
            }
        }
        Ok(())
    }

    fn note(&mut self, remote: &CardPath, folder: bool) {
        if let Some((parent, name)) = remote.split() {
            let entry = Entry { name: Listed::Usable(name.clone()), folder };
            self.listings.entry(parent).or_default().push(entry);
        }
    }

    fn put(
        &mut self,
        client: &mut Client<'_>,
        permit: WritePermit,
        local: &Path,
        remote: &CardPath,
        size: u32,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        let (folder, name) = remote.split().ok_or(SdiError::Root)?;
        let before = self.listing(client, &folder)?.clone();
        let resumed = matches!(self.copy, Some((_, true)));
        if !resumed {
            if let Some((stale, _)) = &self.copy {
                client.delete_if_there(&folder, stale)?;
            }
            self.copy = None;
            self.reserve(client, size)?;
            // A temporary file that is there already may be the only good copy from an earlier upload.
            let copy = name.temp_names().find(|copy| find(&before, copy).is_none());
            let copy = copy.ok_or_else(|| SdiError::Exists(remote.clone()))?;
            self.copy = Some((copy.clone(), false));
            let (path, source) = (folder.join(&copy), &mut read_from(local)?);
            meter.begin(Phase::Writing, remote);
            client.write_file(permit, &path, size, source, meter)?;
            meter.begin(Phase::Verifying, remote);
            client.verify_file(permit, &path, size, source, meter)?;
            self.copy = Some((copy, true));
        }
        let Some((copy, verified)) = &mut self.copy else { return Ok(()) };
        client.shielded(|client| {
            let now = if resumed { client.checked_list(&folder)? } else { before.clone() };
            let replaces = find(&now, name).is_some();
            if resumed && replaces && find(&now, copy).is_none() {
                return Ok(());
            }
            if replaces && let Err(error) = client.delete_files(&folder, vec![name.clone()], &|_| {}) {
                // The refusal may have come after the deletion, so the copy is dropped only if the old file is listed.
                let is_refusal = matches!(error, SdiError::Refused { .. } | SdiError::Protected);
                *verified =
                    !(is_refusal && client.checked_list(&folder).is_ok_and(|now| find(&now, name).is_some()));
                return Err(error);
            }
            client.rename_to(&folder, copy, name, &before)
        })?;
        self.copy = None;
        self.note(remote, false);
        meter.file_done(size);
        Ok(())
    }

    /// Asking for the free space takes the module seconds, so it is asked again only when the count runs low.
    fn reserve(&mut self, client: &mut Client<'_>, size: u32) -> Result<(), SdiError> {
        const LARGEST_CLUSTER: u64 = 32 * 1024;
        let needs = u64::from(size);
        // A damaged figure must not refuse a file, so a low one is asked for twice.
        for _ in 0..2 {
            if self.free < needs {
                self.free = client.disk()?.free;
            }
        }
        if self.free < needs {
            return Err(SdiError::CardFull { needs, free: self.free });
        }
        self.free = self.free.saturating_sub(needs + LARGEST_CLUSTER);
        Ok(())
    }

    fn discard_copy(&mut self, client: &mut Client<'_>) -> Result<(), SdiError> {
        if let (Some((copy, false)), Some(Item::File { remote, .. })) = (&self.copy, self.items.front()) {
            client.delete_if_there(&remote.split().ok_or(SdiError::Root)?.0, copy)?;
            self.copy = None;
        }
        Ok(())
    }
}
