//! The screens that are not lists.

mod capture;
mod credits;
mod guide;
mod results;
mod scores;

pub use capture::capture;
pub use credits::{CREDITS_SECONDS, credits};
pub use guide::{GUIDE_PAGES, guide};
pub use results::{COUNT_UP_SECONDS, results};
pub use scores::{initials, scores};
