//! The pages. Each module adds its addresses and templates to the site.

mod check;
mod folders;
mod home;
mod steps;
mod task;
mod undo;

use super::site::{Site, embed};

pub fn add_all(site: &mut Site) {
    embed!(site, "layout.html", "ui.html", "refused.html");
    check::add(site);
    folders::add(site);
    home::add(site);
    steps::add(site);
    task::add(site);
    undo::add(site);
}
