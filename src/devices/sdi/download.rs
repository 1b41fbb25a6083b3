//! From the card to the PC. A file takes its name only when it is whole.
//!
//! Nothing in the protocol shows a changed byte. A second reading does, so a file is read twice on request, and always
//! after a line error during that file.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::client::TRIES;
use super::file::Span;
use super::frame::Needs;
use super::{
    CardPath, Client, ClientState, FileInfo, Handle, Listed, Meter, Mode, Phase, SdiError, with_client,
};
use crate::link::Heartbeats;
use crate::logfile::{FileError, Partial};
use crate::modem::Connection;

/// How much of each end of a partial copy must match the card for it to be continued.
const OVERLAP: u32 = 256;
const MOST_READINGS: u32 = 8;
/// A read of this length that keeps failing is not made any shorter.
const SHORTEST_READ: usize = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DownloadRequest {
    pub remote: CardPath,
    /// The path of the copy: a file, or a folder that is made if need be.
    pub local: PathBuf,
    pub recursive: bool,
    /// Make the folder that is to hold `local`, too.
    pub create_parent: bool,
    pub replace: bool,
    /// Go on from what an earlier attempt left.
    pub resume: bool,
    pub verify: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preview {
    pub file: CardPath,
    pub size: u32,
    pub bytes: Vec<u8>,
}

impl Preview {
    pub const LENGTH: u32 = 2048;
}

#[derive(Default)]
struct Plan {
    folders: Vec<PathBuf>,
    files: VecDeque<(CardPath, PathBuf, FileInfo)>,
    odd: Vec<String>,
}

/// The file under way, which outlasts a reconnection.
struct Incoming {
    partial: Partial,
    /// The count of failed exchanges when the file was begun.
    failures: u32,
    /// The copy holds bytes that came over a faulty line, or that an unknown attempt left.
    doubted: bool,
}

pub fn download(
    connection: &mut Connection,
    state: &mut ClientState,
    job: &DownloadRequest,
    meter: &mut Meter<'_>,
) -> Result<(), SdiError> {
    let (mut plan, mut current) = (None, None);
    let outcome = connection.run_reconnecting(|channel, advanced| {
        with_client(channel, state, |client| {
            let plan = match &mut plan {
                Some(plan) => plan,
                None => plan.insert(client.plan_download(job, meter)?),
            };
            while let Some((remote, local, info)) = plan.files.front() {
                let copy = match &mut current {
                    Some(copy) => copy,
                    None => current.insert(Incoming::begin(local, info, job.resume, client.state.failures)?),
                };
                let had = copy.partial.length();
                let read = client.fetch(remote, info.size, copy, meter);
                *advanced |= copy.partial.length() > had;
                read?;
                copy.doubted |= client.state.failures != copy.failures;
                copy.doubted |= client.channel.heartbeats() == Heartbeats::InDoubt;
                if job.verify || copy.doubted {
                    copy.doubted = true;
                    meter.transfer.to_move += if job.verify { 0 } else { u64::from(info.size) };
                    client.confirm(remote, info.size, &mut copy.partial, meter)?;
                }
                if let Some(Incoming { partial, .. }) = current.take() {
                    meter.transfer.set_aside.extend(partial.finish(client.channel.clock().civil())?);
                }
                meter.file_done(info.size);
                plan.files.pop_front();
            }
            if plan.odd.is_empty() { Ok(()) } else { Err(SdiError::OddNames(plan.odd.clone())) }
        })
    });
    let version = plan.and_then(|plan| plan.files.front()?.2.modified);
    if let (Some(Incoming { partial, doubted: false, .. }), Some(version)) = (current, version) {
        partial.mark_version(version);
    }
    outcome
}

impl Incoming {
    fn begin(local: &Path, source: &FileInfo, resume: bool, failures: u32) -> Result<Self, FileError> {
        let mut partial = Partial::open(local)?;
        if !resume {
            partial.clear()?;
        }
        let doubted =
            partial.length() > 0 && !source.modified.is_some_and(|version| partial.has_version(version));
        Ok(Self { partial, failures, doubted })
    }
}

impl Client<'_> {
    pub fn preview(&mut self, file: &CardPath) -> Result<Preview, SdiError> {
        let size = self.size(file)?;
        let bytes = match size.min(Preview::LENGTH) as u16 {
            0 => Vec::new(),
            count => {
                self.with_file(file, Mode::Read, |client, handle| client.read(handle, 0, count, &mut |_| {}))?
            }
        };
        Ok(Preview { file: file.clone(), size, bytes })
    }

    fn plan_download(&mut self, job: &DownloadRequest, meter: &mut Meter<'_>) -> Result<Plan, SdiError> {
        self.require(Needs::Card)?;
        let mut plan = Plan::default();
        let (remote, local) = (&job.remote, job.local.clone());
        plan.folders.extend(local.parent().filter(|_| job.create_parent).map(PathBuf::from));
        if job.recursive && self.is_folder(remote)?.ok_or_else(|| SdiError::NotFound(remote.clone()))? {
            self.plan_folder(remote, local, &mut plan)?;
        } else {
            // Listing a long folder first would take longer than a short file.
            let info = match self.checked_info(remote) {
                Err(SdiError::NotFound(_) | SdiError::Root) | Ok(FileInfo { size: 0, .. })
                    if self.is_folder(remote)? == Some(true) =>
                {
                    return Err(SdiError::IsAFolder(remote.to_string()));
                }
                info => info?,
            };
            plan.files.push_back((remote.clone(), local, info));
        }
        if let Some((_, local, _)) = plan.files.iter().find(|(_, local, _)| !job.replace && local.exists()) {
            return Err(SdiError::WouldReplaceOnPc(local.clone()));
        }
        for folder in &plan.folders {
            std::fs::create_dir_all(folder).map_err(|error| FileError::from_io(folder, &error))?;
        }
        let bytes: u64 = plan.files.iter().map(|(.., info)| u64::from(info.size)).sum();
        meter.transfer.to_move = bytes * if job.verify { 2 } else { 1 };
        Ok(plan)
    }

    fn plan_folder(&mut self, folder: &CardPath, local: PathBuf, plan: &mut Plan) -> Result<(), SdiError> {
        folder.check_depth()?;
        plan.folders.push(local.clone());
        for entry in self.checked_list(folder)? {
            match entry.name {
                Listed::Odd(name) => plan.odd.push(name),
                Listed::Usable(name) if entry.folder => {
                    self.plan_folder(&folder.join(&name), local.join(name.on_pc()), plan)?
                }
                Listed::Usable(name) => {
                    let file = folder.join(&name);
                    let info = self.checked_info(&file)?;
                    plan.files.push_back((file, local.join(name.on_pc()), info));
                }
            }
        }
        Ok(())
    }

    fn fetch(
        &mut self,
        file: &CardPath,
        size: u32,
        copy: &mut Incoming,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        let Incoming { partial, failures, doubted } = copy;
        meter.begin(Phase::Reading, file);
        if size == 0 {
            return Ok(partial.clear()?);
        }
        self.with_file(file, Mode::Read, |client, handle| {
            if !client.is_start_of(handle, size, partial)? {
                partial.clear()?;
                *doubted = false;
            }
            let had = partial.length() as u32;
            if meter.transfer.moved == 0 {
                meter.transfer.to_move = meter.transfer.to_move.saturating_sub(had.into());
            }
            for span in client.spans(had..size) {
                let data = client.read_checked(handle, &span, meter)?;
                *doubted |= client.state.failures != *failures;
                *doubted |= client.channel.heartbeats() == Heartbeats::InDoubt;
                partial.write_at(span.start.into(), &data)?;
            }
            Ok(())
        })
    }

    fn is_start_of(&mut self, handle: Handle, size: u32, partial: &mut Partial) -> Result<bool, SdiError> {
        let Some(had) = u32::try_from(partial.length()).ok().filter(|had| (1..=size).contains(had)) else {
            return Ok(false);
        };
        let count = had.min(OVERLAP);
        for offset in [0, had - count] {
            let data = self.ask_twice(|client| client.read(handle, offset, count as u16, &mut |_| {}))?;
            if !partial.holds(offset.into(), &data)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Through a gateway, reads that keep failing are shortened until they fit in one packet and between two heartbeats.
    pub(super) fn read_checked(
        &mut self,
        handle: Handle,
        span: &Span,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u8>, SdiError> {
        let mut data = Vec::new();
        while data.len() < span.len() {
            let (start, length) =
                (span.start + data.len() as u32, self.state.longest_read.min(span.len() - data.len()));
            match self.read_in_place(handle, &(start..start + length as u32), meter) {
                Err(SdiError::BadReply)
                    if length > SHORTEST_READ && self.channel.heartbeats() != Heartbeats::None =>
                {
                    self.state.longest_read = SHORTEST_READ.max(length / 8);
                    meter.transfer.to_move += length as u64;
                }
                piece => data.extend(piece?),
            }
        }
        Ok(data)
    }

    /// Asking for the position afterwards shows a damaged offset, and any bytes that noise added to the data.
    fn read_in_place(
        &mut self,
        handle: Handle,
        span: &Span,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u8>, SdiError> {
        let mut data = Vec::new();
        for again in 0..TRIES {
            meter.transfer.to_move += if again > 0 { span.len() as u64 } else { 0 };
            let earlier = std::mem::replace(&mut data, self.read_span(handle, span, meter)?);
            let failures = self.state.failures;
            let in_place = self.position(handle)? == span.end;
            // Noise never spoils two readings alike, but a gateway may add the same bytes in the same place.
            let is_repeated = earlier == data && self.channel.heartbeats() == Heartbeats::None;
            if (in_place && self.state.failures == failures) || is_repeated {
                return Ok(data);
            }
            self.state.failures += 1;
        }
        Err(SdiError::BadReply)
    }

    /// Reads each block until two readings in a row agree. Each round opens the file anew, since a damaged name opens another.
    fn confirm(
        &mut self,
        file: &CardPath,
        size: u32,
        partial: &mut Partial,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        meter.begin(Phase::Verifying, file);
        let mut doubted = self.spans(0..size);
        for _ in 1..MOST_READINGS {
            if doubted.is_empty() {
                break;
            }
            doubted = self.with_file(file, Mode::Read, |client, handle| {
                let mut differing = Vec::new();
                for span in doubted {
                    // A stray reply shifts the data the same way each time, so two such readings would agree.
                    let data = client.read_checked(handle, &span, meter)?;
                    if !partial.holds(span.start.into(), &data)? {
                        partial.write_at(span.start.into(), &data)?;
                        meter.transfer.to_move += span.len() as u64;
                        differing.push(span);
                    }
                }
                Ok(differing)
            })?;
        }
        if doubted.is_empty() {
            return Ok(());
        }
        // The copy is known to be wrong somewhere, so it must not be continued.
        partial.clear()?;
        Err(SdiError::BadReply)
    }
}
