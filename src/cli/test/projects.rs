//! Finding the projects under a folder.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::cli::outcome::reason;
use crate::sort::StableSort;
use crate::tester::{Project, Sources};

const LARGEST_SOURCE: u64 = 4 << 20;
const NONE: &str = "it holds no project that terp can test: MicroCaml has lexer.ml, parser.ml or eval.ml with the course's types, and the regex project has nfa.ml";

pub(super) struct Found {
    pub name: String,
    folder: PathBuf,
    pub project: Result<(Project, Sources), String>,
}

impl Found {
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.project.iter().flat_map(|it| it.1.keys()).map(|name| self.folder.join(name))
    }
}

/// If there is none, one that says why.
pub(super) fn under(root: &Path) -> Vec<Found> {
    let failed = |folder: &Path, why: String| Found {
        name: folder.display().to_string(),
        folder: folder.into(),
        project: Err(why),
    };
    if let Err(error) = fs::read_dir(root) {
        return vec![failed(root, reason(&error))];
    }
    // Dune's `_build` and opam's `_opam` hold copies.
    let folders = WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(|entry| {
        entry.depth() == 0
            || (entry.path().is_dir()
                && !entry.file_name().to_string_lossy().starts_with(['.', '_']))
    });
    let (mut found, mut children) = (Vec::new(), Vec::new());
    for entry in folders.flatten() {
        let folder = entry.path().to_path_buf();
        if entry.depth() == 1 {
            children.push(folder.clone());
        }
        let sources = match sources_in(&folder) {
            Ok(sources) => sources,
            Err(why) => {
                found.push(failed(&folder, why));
                continue;
            }
        };
        let Some(project) = Project::of(&sources) else {
            if Project::is_attempted(&sources) {
                found.push(failed(&folder, NONE.into()));
            }
            continue;
        };
        let home = folder.parent().filter(|_| folder.ends_with("src") && folder != root);
        found.push(Found {
            name: home.unwrap_or(&folder).display().to_string(),
            project: Ok((project, sources)),
            folder,
        });
    }
    // In a class, a student who has sent nothing that we can use must not be overlooked.
    let (used, unused): (Vec<_>, Vec<_>) =
        children.into_iter().partition(|child| found.iter().any(|it| it.folder.starts_with(child)));
    let is_one_project = found.iter().any(|it| Path::new(&it.name) == root);
    if !is_one_project && used.len() >= unused.len() {
        found.extend(unused.iter().map(|folder| failed(folder, NONE.into())));
        found.stable_sort_by_key(|it| it.folder.clone());
    }
    if found.is_empty() { vec![failed(root, NONE.into())] } else { found }
}

fn sources_in(folder: &Path) -> Result<Sources, String> {
    let mut sources = Sources::new();
    for entry in fs::read_dir(folder).map_err(|error| reason(&error))?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_wanted = name == "dune" || name.ends_with(".ml") || name.ends_with(".mli");
        if is_wanted
            && entry.path().metadata().is_ok_and(|it| it.is_file() && it.len() <= LARGEST_SOURCE)
        {
            let bytes = fs::read(entry.path())
                .map_err(|error| format!("cannot read {name}: {}", reason(&error)))?;
            sources.insert(name, String::from_utf8_lossy(&bytes).into_owned());
        }
    }
    Ok(sources)
}
