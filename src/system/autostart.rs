//! Having the system start Campo's service whenever the user logs in.
//!
//! On Linux that is a systemd user unit. On Windows it is a value under the user's `Run` key, which needs no
//! administrator and, unlike a scheduled task, has no rules about batteries or running time. There it starts
//! `campo.exe`, because that program has no console.

use std::io;
#[cfg(any(not(windows), test))]
use std::path::Path;
use std::path::PathBuf;

use super::os;

/// The service of one settings folder.
#[derive(Clone, Debug)]
pub struct Autostart {
    /// It is the unit's name without `.service`, or the value's name.
    pub name: String,
    /// The service must be told this settings folder, because it would not find it by itself.
    pub home: Option<PathBuf>,
}

impl Autostart {
    pub fn is_installed(&self) -> bool {
        os::is_autostart_installed(self)
    }

    pub fn install(&self) -> io::Result<()> {
        os::install_autostart(self, &program()?)
    }

    /// Asks the system to start it now, without waiting for that.
    pub fn start(&self) -> io::Result<()> {
        os::start_autostart(self, &program()?)
    }

    pub fn remove(&self) -> io::Result<()> {
        os::remove_autostart(self)
    }

    #[cfg(any(not(windows), test))]
    pub(super) fn unit(&self, program: &Path) -> String {
        // A per cent sign begins a specifier, in quotes or not.
        let plain = |path: &Path| path.display().to_string().replace('%', "%%");
        let quoted = |text: String| {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
        };
        let home = self
            .home
            .as_deref()
            .map(|home| format!("Environment={}\n", quoted(format!("CAMPO_HOME={}", plain(home)))));
        format!(
            "[Unit]\n\
             Description=Campo: scheduled collections, recordings and alerts\n\
             ConditionFileIsExecutable={}\n\
             StartLimitIntervalSec=0\n\n\
             [Service]\n\
             ExecStart={} serve --supervised\n\
             {}\
             Restart=on-failure\n\
             RestartSec=10\n\n\
             [Install]\n\
             WantedBy=default.target\n",
            plain(program),
            quoted(plain(program)),
            home.unwrap_or_default(),
        )
    }

    /// No Windows path can hold a quote, but a backslash at its end would escape the closing one.
    #[cfg(any(windows, test))]
    pub(super) fn arguments(&self) -> String {
        let quoted = |home: String| format!(" \"{home}{}\"", if home.ends_with('\\') { "\\" } else { "" });
        format!(
            "--serve{}",
            self.home.as_ref().map(|home| quoted(home.display().to_string())).unwrap_or_default()
        )
    }
}

fn program() -> io::Result<PathBuf> {
    let program =
        std::env::current_exe()?.with_file_name(if cfg!(windows) { "campo.exe" } else { "campo-cli" });
    if program.is_file() {
        Ok(program)
    } else {
        Err(io::Error::other(format!("{} is missing", program.display())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_stays_one_argument() {
        let of = |home: &str| Autostart { name: "campo".into(), home: Some(home.into()) };
        let unit = of("/a \"b\"/100%\nExecStart=x").unit(Path::new("/opt/my apps/campo-cli"));
        assert!(unit.contains("\nExecStart=\"/opt/my apps/campo-cli\" serve --supervised\n"), "{unit}");
        assert!(unit.contains(r#"Environment="CAMPO_HOME=/a \"b\"/100%%\nExecStart=x""#), "{unit}");
        assert_eq!(of(r"D:\").arguments(), r#"--serve "D:\\""#);
    }
}
