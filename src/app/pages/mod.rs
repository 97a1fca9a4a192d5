//! The pages. Each module adds its addresses and templates to the site.

mod check;
mod editor;
mod folders;
mod guide;
mod home;
mod job;
mod letters;
mod proven;
mod publishing;
mod steps;
mod task;
mod undo;
mod values;
mod working;

use super::site::{Site, embed};

pub use editor::link_to_finding;

pub fn add_all(site: &mut Site) {
    embed!(site, "layout.html", "ui.html", "refused.html");
    check::add(site);
    editor::add(site);
    folders::add(site);
    guide::add(site);
    home::add(site);
    job::add(site);
    letters::add(site);
    publishing::add(site);
    steps::add(site);
    task::add(site);
    undo::add(site);
    values::add(site);
    working::add(site);
}
