//! Where results go: standard output, or the file that `-o` names.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use tempfile::TempPath;

use super::options::Common;
use super::outcome::{Abort, Outcome, Status, reason};
use crate::diagnostic::wording::one_of;

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    is_terminal: bool,
    /// For messages.
    name: String,
    /// A file is written under another name and takes its own only when it is whole.
    rename: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// For plain text, which must not go into a file whose name promises something else.
    pub fn open_text<'a>(
        common: &Common,
        inputs: impl IntoIterator<Item = &'a Path>,
    ) -> Outcome<Self> {
        require_plain_text(common)?;
        Self::open(common, inputs)
    }

    /// For what `choose_format` has chosen, or a program prints. Refuses to write over any of `inputs`.
    pub fn open<'a>(common: &Common, inputs: impl IntoIterator<Item = &'a Path>) -> Outcome<Self> {
        let Some(path) = output_file(common) else {
            let writer = BufWriter::new(Box::new(io::stdout().lock()) as Box<dyn Write>);
            return Ok(Self {
                writer,
                is_terminal: io::stdout().is_terminal(),
                name: "standard output".into(),
                rename: None,
            });
        };
        let name = format!("`{}`", path.display());
        // Windows' `/dev/null` does not look like a device to `create`.
        if cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("nul") {
            let writer = BufWriter::new(Box::new(io::sink()) as Box<dyn Write>);
            return Ok(Self { writer, is_terminal: false, name, rename: None });
        }
        // Writing through a link keeps the link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
        if inputs
            .into_iter()
            .any(|input| fs::canonicalize(input).is_ok_and(|input| input == target))
        {
            return Err(format!("will not write over {name}, which is an input").into());
        }
        let (file, rename) = create(target).map_err(|error| cannot_write(&name, &error))?;
        Ok(Self { writer: BufWriter::new(Box::new(file)), is_terminal: false, name, rename })
    }

    pub fn write(&mut self, text: &str) -> Outcome<()> {
        self.writer.write_all(text.as_bytes()).map_err(|error| cannot_write(&self.name, &error))
    }

    /// Someone at a terminal sees it at once. Elsewhere it waits for more.
    pub fn write_promptly(&mut self, text: &str) -> Outcome<()> {
        self.write(text)?;
        if self.is_terminal { self.flush() } else { Ok(()) }
    }

    pub fn line(&mut self, text: &str) -> Outcome<()> {
        self.write(text)?;
        self.write("\n")
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.writer.flush().map_err(|error| cannot_write(&self.name, &error))
    }

    /// Writes all that there is to write, with no copy of the whole.
    pub fn answer(mut self, text: &dyn fmt::Display, status: Status) -> Outcome {
        let written = write!(self.writer, "{text}").map_err(|it| cannot_write(&self.name, &it));
        status.despite_closed_pipe(written.and_then(|()| self.close()))
    }

    pub fn finish(self, status: Status) -> Outcome {
        status.despite_closed_pipe(self.close())
    }

    fn close(mut self) -> Outcome<()> {
        self.flush()?;
        drop(self.writer);
        match self.rename {
            Some((draft, target)) => {
                draft.persist(target).map_err(|failed| cannot_write(&self.name, &failed.error))
            }
            None => Ok(()),
        }
    }
}

fn output_file(common: &Common) -> Option<&Path> {
    common.output.as_deref().filter(|&path| path != Path::new("-"))
}

/// Whoever reads the file sees the old bytes or the new ones, never a part. A link stays a link.
pub(super) fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (mut file, rename) = create(fs::canonicalize(path)?)?;
    file.write_all(bytes)?;
    file.sync_all()?;
    drop(file);
    rename.map_or(Ok(()), |(draft, target)| draft.persist(target).map_err(|failed| failed.error))
}

fn create(target: PathBuf) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(&target).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::create(target)?, None));
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".terp-").make_in(folder, |path| File::create_new(path))?;
    let (file, draft) = draft.into_parts();
    if let Some(metadata) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only some users may give a file away. For the others it becomes their own.
            let _ = fchown(&file, Some(metadata.uid()), Some(metadata.gid()));
        }
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, Some((draft, target))))
}

fn cannot_write(name: &str, error: &io::Error) -> Abort {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Abort::ClosedPipe,
        _ => format!("cannot write {name}: {}", reason(error)).into(),
    }
}

/// Extensions that promise a format. With any other, a file gets the command's default.
const FORMAT_EXTENSIONS: &[&str] =
    &["dot", "gif", "gv", "jff", "jpeg", "jpg", "json", "pdf", "png", "sarif", "svg", "tex"];

fn extension(common: &Common) -> String {
    let extension = output_file(common).and_then(Path::extension).unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

pub(super) fn require_plain_text(common: &Common) -> Outcome<()> {
    match extension(common) {
        promised if FORMAT_EXTENSIONS.contains(&promised.as_str()) => Err(format!(
            "this gives plain text, so it cannot write `.{promised}`; name a `.txt` file"
        )
        .into()),
        _ => Ok(()),
    }
}

/// The format that was asked for, else the one that the extension of `-o` names, else `default`.
pub(super) fn choose_format<F: ValueEnum>(
    asked: Option<F>,
    common: &Common,
    default: F,
) -> Outcome<F> {
    if let Some(format) = asked {
        return Ok(format);
    }
    let extension = extension(common);
    match F::from_str(&extension, false) {
        Ok(format) => Ok(format),
        Err(_) if FORMAT_EXTENSIONS.contains(&extension.as_str()) => {
            let formats = F::value_variants().iter().filter_map(F::to_possible_value);
            let formats: Vec<_> = formats.map(|format| format.get_name().to_string()).collect();
            Err(format!("this command cannot write `.{extension}`; it writes {}", one_of(&formats))
                .into())
        }
        Err(_) => Ok(default),
    }
}
