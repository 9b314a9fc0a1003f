"""Real drivers, unmodified, show a Pillow image. tests/live/faces.rs installs them and runs this.

What each must show follows from its MADCTL and inversion, by the chips' datasheets.
"""

import random
import unittest
from typing import Any

from adafruit_rgb_display import ili9341, st7789
from luma.core.interface import serial
from luma.lcd import device
from PIL import Image, ImageOps

from ddic_live import Panel, busio, digitalio, gpio, spidev

# The drivers' own faults, which docs/reference/live.md lists.
HASTY = {"delay-too-short"}
HASTY_AND_FAST = HASTY | {"link-too-fast"}


def noise(size: tuple[int, int]) -> Image.Image:
    return Image.frombytes("RGB", size, random.Random(19).randbytes(3 * size[0] * size[1]))


def on_glass(image: Image.Image, bits: tuple[int, int, int]) -> Image.Image:
    """Sent with so many bits, and kept in six. A narrow channel repeats its top bits."""

    def shown(value: int, sent: int) -> int:
        kept = value >> 8 - sent
        kept = kept << 6 - sent | kept >> 2 * sent - 6
        return kept << 2 | kept >> 4

    return image.point([shown(value, sent) for sent in bits for value in range(256)])


def blue_first(image: Image.Image) -> Image.Image:
    return Image.merge("RGB", image.split()[::-1])


class Clients(unittest.TestCase):
    def assert_shows(self, panel: Panel, expected: Image.Image, faults: set[str]) -> None:
        findings = panel.finish("out").findings
        self.assertTrue(panel.picture() == expected.tobytes())
        self.assertEqual({it.rule for it in findings if it.severity != "note"}, faults)

    def adafruit(self, chip: str, driver: Any) -> tuple[Panel, Any, Image.Image]:
        panel, image = self.enterContext(Panel.spi(chip)), noise((240, 320))
        dc, cs, rst = (digitalio.DigitalInOut(pin) for pin in (panel.dc, panel.cs, panel.reset))
        display = driver(busio.SPI(panel), dc=dc, cs=cs, rst=rst)
        display.image(image)
        return panel, display, on_glass(image, (5, 6, 5))

    def luma(self, chip: str, driver: Any) -> tuple[Panel, Image.Image]:
        panel = self.enterContext(Panel.spi(chip))
        pins = gpio.GPIO({24: panel.dc, 25: panel.reset})
        display = driver(serial.spi(spidev.SpiDev(panel), pins), gpio=pins)
        display.persist = True
        image = noise(display.size)
        display.display(image)
        return panel, on_glass(image, (6, 6, 6))

    def test_adafruit_st7789(self) -> None:
        panel, _, image = self.adafruit("st7789", st7789.ST7789)
        # MY and MX, and inversion.
        self.assert_shows(panel, ImageOps.invert(image.rotate(180)), HASTY_AND_FAST)

    def test_adafruit_ili9341(self) -> None:
        panel, _, image = self.adafruit("ili9341", ili9341.ILI9341)
        # MX and BGR.
        self.assert_shows(panel, blue_first(ImageOps.mirror(image)), HASTY_AND_FAST)

    def test_luma_st7789(self) -> None:
        panel, image = self.luma("st7789", device.st7789)
        # MX and MV, and inversion. The driver uses the first 240 rows.
        expected = Image.new("RGB", panel.size)
        expected.paste(image.rotate(-90))
        self.assert_shows(panel, ImageOps.invert(expected), HASTY)

    def test_luma_ili9341(self) -> None:
        panel, image = self.luma("ili9341", device.ili9341)
        # MV and BGR.
        self.assert_shows(panel, blue_first(image.transpose(Image.Transpose.TRANSPOSE)), HASTY)


if __name__ == "__main__":
    unittest.main()
