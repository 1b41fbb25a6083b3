//! From the arguments of an `sdi` command to its job. Every name is checked before the port is opened.

use std::path::PathBuf;

use clap::{Arg, ArgMatches};

use super::setting_option;
use crate::cli::usage::{operand, option, word};
use crate::cli::{Failure, clock};
use crate::devices::sdi::{
    CardPath, DownloadRequest, Name, NameError, SdiError, Setting, SettingKey, SramAddress, TestSize,
    UploadRequest,
};
use crate::engine::SdiJob;
use crate::modbus::parse_number;
use crate::text::{Explain, Text, problem};

pub fn sram_arguments(text: Text) -> [Arg; 3] {
    let address = |value: &str| parse_number(value).and_then(SramAddress::new).ok_or("");
    [
        operand(text, "sram_address").value_name("ADDRESS").required(false).value_parser(address),
        operand(text, "count")
            .required(false)
            .value_parser(|value: &str| parse_number::<u8>(value).filter(|count| *count > 0).ok_or("")),
        option(text, "write", "BYTE")
            .num_args(1..)
            .value_delimiter(',')
            .requires("sram_address")
            .conflicts_with("count")
            .value_parser(|value: &str| parse_number::<u8>(value).ok_or("")),
    ]
}

pub fn size_argument(text: Text) -> Arg {
    option(text, "size", "BYTES").value_parser(|value: &str| TestSize::parse(value).ok_or(""))
}

pub fn parse(text: Text, command: &str, matches: &ArgMatches) -> Result<SdiJob, Failure> {
    let bad_name = |error: NameError| Failure::usage(error.explain(text));
    let path = |name| word(matches, name).parse::<CardPath>().map_err(bad_name);
    let local = || matches.get_one::<PathBuf>("local").cloned().unwrap_or_default();
    Ok(match command {
        "ls" => SdiJob::List(path("dir")?),
        "get" => SdiJob::Download(download_request(path("remote")?, local(), matches)),
        "put" => SdiJob::Upload(UploadRequest {
            local: local(),
            remote: path("remote")?,
            inside: word(matches, "remote").ends_with(['/', '\\']),
            recursive: matches.get_flag("recursive"),
            replace: false,
            shorten: matches.get_flag("short-names"),
        }),
        "mv" => {
            SdiJob::Rename(path("remote")?, Name::fresh(word(matches, "new_name"), false).map_err(bad_name)?)
        }
        "rm" => {
            let path = path("remote")?;
            let (folder, name) = path.split().ok_or_else(|| Failure::usage(SdiError::Root.explain(text)))?;
            SdiJob::Remove { folder, names: vec![name.clone()], recursive: matches.get_flag("recursive") }
        }
        "mkdir" => {
            // The last name is checked first, so that the short name suggested for it is a folder's.
            let last = word(matches, "dir").rsplit(['/', '\\']).find(|name| !name.is_empty());
            Name::fresh(last.unwrap_or_default(), true).map_err(bad_name)?;
            SdiJob::MakeFolder(path("dir")?)
        }
        "rmdir" => SdiJob::RemoveFolder(path("dir")?),
        "format" => SdiJob::Format,
        "clear-errors" => SdiJob::ClearErrors,
        "clock" => SdiJob::Clock(clock::setting(text, matches)?),
        "sram" => sram(text, matches)?,
        "config" => SdiJob::Configure(changes(matches)),
        "self-test" => SdiJob::SelfTest(matches.get_one("size").copied().unwrap_or(TestSize::USUAL)),
        "close-handles" => SdiJob::CloseHandles,
        _ => SdiJob::Overview,
    })
}

/// `local` names the copy, unless it ends in a separator or, for one file, is a folder.
fn download_request(remote: CardPath, mut local: PathBuf, matches: &ArgMatches) -> DownloadRequest {
    let recursive = matches.get_flag("recursive");
    let inside = local.to_string_lossy().ends_with(std::path::is_separator) || (local.is_dir() && !recursive);
    if let Some((_, name)) = remote.split().filter(|_| inside) {
        local.push(name.on_pc());
    }
    DownloadRequest {
        remote,
        local,
        recursive,
        create_parent: false,
        replace: true,
        resume: matches.get_flag("resume"),
        verify: matches.get_flag("verify"),
    }
}

fn sram(text: Text, matches: &ArgMatches) -> Result<SdiJob, Failure> {
    let Some(&first) = matches.get_one::<SramAddress>("sram_address") else {
        return Ok(SdiJob::ReadSram(SramAddress::all().collect()));
    };
    let bytes: Option<Vec<u8>> = matches.get_many::<u8>("write").map(|bytes| bytes.copied().collect());
    let count =
        bytes.as_ref().map_or(matches.get_one::<u8>("count").map_or(1, |&count| count.into()), Vec::len);
    let addresses: Vec<SramAddress> =
        SramAddress::all().filter(|address| *address >= first).take(count).collect();
    if addresses.len() < count {
        return Err(Failure::usage(problem!(text, "error-sdi-sram-range")));
    }
    Ok(match bytes {
        Some(bytes) => SdiJob::WriteSram(addresses.into_iter().zip(bytes).collect()),
        None => SdiJob::ReadSram(addresses),
    })
}

/// Single options override the preset.
fn changes(matches: &ArgMatches) -> Vec<Setting> {
    let preset: &[Setting] = match word(matches, "preset") {
        "sl-data" => &Setting::FOR_SL_DATA,
        "factory" => &Setting::DEFAULTS,
        _ => &[],
    };
    let chosen =
        |key| matches.get_one(setting_option(key).0).or(preset.iter().find(|setting| setting.key() == key));
    SettingKey::ALL.into_iter().filter_map(chosen).copied().collect()
}
