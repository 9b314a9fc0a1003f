//! Opcodes of the Display Command Set that act on the picture.

/// Returns the registers to their reset values.
pub const SOFT_RESET: u8 = 0x01;
/// Stops the scan.
pub const SLEEP_IN: u8 = 0x10;
/// Starts the scan.
pub const SLEEP_OUT: u8 = 0x11;
/// Shows only the partial area.
pub const PARTIAL_MODE: u8 = 0x12;
/// Ends partial mode, scrolling, and all pixels on or off.
pub const NORMAL_MODE: u8 = 0x13;
/// Ends inversion.
pub const INVERSION_OFF: u8 = 0x20;
/// Inverts every bit of the picture.
pub const INVERSION_ON: u8 = 0x21;
/// Shows black.
pub const ALL_PIXELS_OFF: u8 = 0x22;
/// Shows white.
pub const ALL_PIXELS_ON: u8 = 0x23;
/// One bit for each gamma curve.
pub const SET_GAMMA: u8 = 0x26;
/// Blanks the picture.
pub const DISPLAY_OFF: u8 = 0x28;
/// Shows the picture.
pub const DISPLAY_ON: u8 = 0x29;
/// The window's first and last column, high byte first.
pub const SET_COLUMNS: u8 = 0x2a;
/// The window's first and last row, high byte first.
pub const SET_ROWS: u8 = 0x2b;
/// Pixels, from the window's first corner.
pub const WRITE_MEMORY: u8 = 0x2c;
/// The partial area's first and last row.
pub const SET_PARTIAL_ROWS: u8 = 0x30;
/// The rows fixed at the top, scrolled, and fixed at the bottom.
pub const SET_SCROLL_AREA: u8 = 0x33;
/// Turns the tearing-effect output off.
pub const TEAR_OFF: u8 = 0x34;
/// Turns the tearing-effect output on, in a mode.
pub const TEAR_ON: u8 = 0x35;
/// MADCTL: mirroring, exchange of axes, and colour order.
pub const SET_ADDRESS_MODE: u8 = 0x36;
/// The memory row shown first in the scroll area.
pub const SET_SCROLL_START: u8 = 0x37;
/// Back to full colour.
pub const IDLE_OFF: u8 = 0x38;
/// Shows eight colours.
pub const IDLE_ON: u8 = 0x39;
/// The format of the pixels in memory writes.
pub const SET_PIXEL_FORMAT: u8 = 0x3a;
/// Pixels, from where the last write stopped.
pub const WRITE_MEMORY_CONTINUE: u8 = 0x3c;
/// The line at which the tearing effect fires.
pub const SET_TEAR_LINE: u8 = 0x44;
/// The backlight's brightness.
pub const SET_BRIGHTNESS: u8 = 0x51;
/// Turns brightness control, dimming and the backlight on.
pub const SET_DISPLAY_CONTROL: u8 = 0x53;
/// The mode of content-adaptive backlight control and, on some chips, of enhancement.
pub const SET_CABC: u8 = 0x55;
/// The brightness below which content-adaptive control does not go.
pub const SET_CABC_MINIMUM: u8 = 0x5e;
