//! The rules' names. Each rule's explanation is the file of that name in `rules/`.

use std::fmt;

macro_rules! rules {
    ($($variant:ident = $name:literal,)*) => {
        /// A kind of [`Finding`](crate::Finding).
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = include_str!(concat!("../rules/", $name, ".md"))] $variant,)*
        }

        impl Rule {
            /// Every rule, in the manual's order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in a report, such as `no-sleep-out`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Its summary, why it matters, when it is reported, an example and the fix, as Markdown.
            pub fn explanation(self) -> &'static str {
                match self {
                    $(Self::$variant => include_str!(concat!("../rules/", $name, ".md")),)*
                }
            }
        }
    };
}

rules! {
    NoSleepOut = "no-sleep-out",
    NoDisplayOn = "no-display-on",
    ResetHeld = "reset-held",
    PageLeftSelected = "page-left-selected",
    LockedRegister = "locked-register",
    ChipMismatch = "chip-mismatch",
    InitInHs = "init-in-hs",
    DelayTooShort = "delay-too-short",
    CommandIgnored = "command-ignored",
    Restriction = "restriction",
    ParameterCount = "parameter-count",
    RegisterLength = "register-length",
    TableCount = "table-count",
    GreyNotMonotonic = "grey-not-monotonic",
    ReadTruncated = "read-truncated",
    ReadWithoutTurnaround = "read-without-turnaround",
    ZeroLanes = "zero-lanes",
    LaneMismatch = "lane-mismatch",
    LinkTooSlow = "link-too-slow",
    LinkTooFast = "link-too-fast",
    PorchOutOfRange = "porch-out-of-range",
    FrameRate = "frame-rate",
    PhyTiming = "phy-timing",
    LinkError = "link-error",
    ZeroChecksum = "zero-checksum",
    LaneRegisterReload = "lane-register-reload",
    NotOnThisBus = "not-on-this-bus",
    BrokenWord = "broken-word",
    ModeUnsupported = "mode-unsupported",
    ModeMismatch = "mode-mismatch",
    MissingSync = "missing-sync",
    PixelFormatMismatch = "pixel-format-mismatch",
    FormatUnsupported = "format-unsupported",
    SizeMismatch = "size-mismatch",
    WindowInvalid = "window-invalid",
    AreaInvalid = "area-invalid",
    PixelsLost = "pixels-lost",
    PictureCovered = "picture-covered",
    ZeroBrightness = "zero-brightness",
    PictureTurned = "picture-turned",
    BlackScreen = "black-screen",
    UnreadLine = "unread-line",
    UnknownBranch = "unknown-branch",
    NotModelled = "not-modelled",
    StoreLimit = "store-limit",
    PageConvention = "page-convention",
    Input = "input",
}

impl Rule {
    /// The rule of this name, in either letter case.
    pub fn named(name: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|rule| rule.name().eq_ignore_ascii_case(name))
    }

    /// What it finds, in one sentence.
    pub fn summary(self) -> &'static str {
        self.explanation().lines().next().unwrap_or_default()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
