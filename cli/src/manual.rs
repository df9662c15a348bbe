//! Shell completions and man pages, derived from the declarations of the command line.

use std::path::PathBuf;

use clap::{Command, Subcommand};
use clap_complete::Shell;

use crate::console::print;
use crate::failure::{Failure, Result};

#[derive(Subcommand)]
pub enum Manual {
    /// Print completions for a shell
    Completions { shell: Shell },
    /// Print the man page, or write one for each command into a folder
    Man { folder: Option<PathBuf> },
}

impl Manual {
    pub fn write(&self, mut command: Command) -> Result {
        let mut text = Vec::new();
        match self {
            Manual::Completions { shell } => {
                let name = command.get_name().to_owned();
                clap_complete::generate(*shell, &mut command, name, &mut text);
            }
            Manual::Man { folder: None } => {
                let rendered = clap_mangen::Man::new(command).render(&mut text);
                rendered.map_err(|error| Failure::unwritable("the man page", &error))?;
            }
            Manual::Man { folder: Some(folder) } => std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(command, folder))
                .map_err(|error| Failure::unwritable(folder.display(), &error))?,
        }
        print(text)
    }
}
