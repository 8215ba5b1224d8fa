"""Checksums by name, or by a CRC's catalogue parameters."""

from dataclasses import replace

from . import keys
from .algorithms import Checksum, Crc, Fletcher, Internet, Sum, Xor
from .diagnostics import quoted
from .nodes import Mapping, canonical
from .reader import Section
from .suggestions import nearest

CATALOGUE: dict[str, Checksum] = {
    "xor": Xor(8),
    **{f"sum{width}": Sum(width) for width in (8, 16, 32)},
    **{f"sum{width}_ones_complement": Sum(width, "ones") for width in (8, 16, 32)},
    **{f"sum{width}_twos_complement": Sum(width, "twos") for width in (8, 16, 32)},
    "fletcher8": Fletcher(16, 256),
    "fletcher16": Fletcher(16, 255),
    "rfc1071": Internet(16),
    "crc_7/mmc": Crc(7, 0x09, 0x00, False, False, 0x00),
    "crc_8/smbus": Crc(8, 0x07, 0x00, False, False, 0x00),
    "crc_8/maxim_dow": Crc(8, 0x31, 0x00, True, True, 0x00),
    "crc_8/autosar": Crc(8, 0x2F, 0xFF, False, False, 0xFF),
    "crc_8/sae_j1850": Crc(8, 0x1D, 0xFF, False, False, 0xFF),
    "crc_8/dvb_s2": Crc(8, 0xD5, 0x00, False, False, 0x00),
    "crc_8/nrsc_5": Crc(8, 0x31, 0xFF, False, False, 0x00),
    "crc_16/arc": Crc(16, 0x8005, 0x0000, True, True, 0x0000),
    "crc_16/modbus": Crc(16, 0x8005, 0xFFFF, True, True, 0x0000),
    "crc_16/xmodem": Crc(16, 0x1021, 0x0000, False, False, 0x0000),
    "crc_16/ibm_3740": Crc(16, 0x1021, 0xFFFF, False, False, 0x0000),
    "crc_16/kermit": Crc(16, 0x1021, 0x0000, True, True, 0x0000),
    "crc_16/ibm_sdlc": Crc(16, 0x1021, 0xFFFF, True, True, 0xFFFF),
    "crc_16/mcrf4xx": Crc(16, 0x1021, 0xFFFF, True, True, 0x0000),
    "crc_16/umts": Crc(16, 0x8005, 0x0000, False, False, 0x0000),
    "crc_16/dnp": Crc(16, 0x3D65, 0x0000, True, True, 0xFFFF),
    "crc_24/lte_a": Crc(24, 0x864CFB, 0x000000, False, False, 0x000000),
    "crc_32/iso_hdlc": Crc(32, 0x04C11DB7, 0xFFFFFFFF, True, True, 0xFFFFFFFF),
    "crc_32/iscsi": Crc(32, 0x1EDC6F41, 0xFFFFFFFF, True, True, 0xFFFFFFFF),
    "crc_32/mpeg_2": Crc(32, 0x04C11DB7, 0xFFFFFFFF, False, False, 0x00000000),
    "crc_64/xz": Crc(64, 0x42F0E1EBA9EA3693, 2**64 - 1, True, True, 2**64 - 1),
}

# The catalogue's other names for them.
_ALIASES = {
    alias: name
    for name, aliases in {
        "crc_8/smbus": "crc_8",
        "crc_8/maxim_dow": "crc_8/maxim dow_crc",
        "crc_16/arc": "arc crc_16 crc_16/lha crc_ibm",
        "crc_16/modbus": "modbus",
        "crc_16/xmodem": "crc_16/acorn crc_16/lte crc_16/v_41_msb xmodem zmodem",
        "crc_16/ibm_3740": "crc_16/autosar crc_16/ccitt_false",
        "crc_16/kermit": "crc_16/bluetooth crc_16/ccitt crc_16/ccitt_true crc_16/v_41_lsb "
        "crc_ccitt kermit",
        "crc_16/ibm_sdlc": "crc_16/iso_hdlc crc_16/iso_iec_14443_3_b crc_16/x_25 crc_b x_25",
        "crc_16/umts": "crc_16/buypass crc_16/verifone",
        "crc_24/lte_a": "crc_24q",
        "crc_64/xz": "crc_64/go_ecma",
        "crc_32/iso_hdlc": "crc_32 crc_32/adccp crc_32/v_42 crc_32/xz pkzip",
        "crc_32/iscsi": "crc_32/base91_c crc_32/castagnoli crc_32/interlaken crc_32/nvme crc_32c",
    }.items()
    for alias in aliases.split()
}
# Datasheets use these for several CRCs.
_VAGUE = ("crc_8", "crc_16", "crc_16/ccitt", "crc_ccitt")


def checksum_name(checksum: Checksum) -> str:
    """A name that is also part of a C identifier."""
    if checksum.seed:
        return f"{checksum_name(replace(checksum, seed=0))}_from_{checksum.seed:x}"
    for name, known in CATALOGUE.items():
        if known == checksum:
            return name.replace("crc_", "crc").replace("/", "_")
    assert isinstance(checksum, Crc)
    reflection = f"{checksum.refin:d}{checksum.refout:d}"
    return (
        f"crc{checksum.width}_{checksum.poly:x}_{checksum.init:x}_{reflection}_{checksum.xorout:x}"
    )


def _read_named(section: Section) -> Checksum | None:
    if (text := section.reader.text(section.entries["checksum"].value)) is None:
        return None
    name, known = canonical(text), [*CATALOGUE, *_ALIASES]
    if name in _VAGUE:
        exact = _ALIASES[name].replace("_", "-")
        problem = (
            f"{quoted(text)} is {exact} in the catalogue, but datasheets use it for others too"
        )
        section.warn("checksum", problem, f"compare a known frame, and write `{exact}` if it fits")
    if name in known:
        return CATALOGUE[_ALIASES.get(name, name)]
    # Checksums have similar names and nothing else in common, so a guess must be very near.
    meant = nearest(name, known, letters_per_slip=9)
    if meant and "crc" in meant:
        meant = meant.replace("_", "-")
    mend = "name one from the spec reference, or give a CRC's `width`, `poly`, `init` and so on"
    section.mistake(
        "checksum",
        f"no checksum is named {quoted(text)}",
        f"did you mean '{meant}'?" if meant else mend,
    )
    return None


def read_checksum(section: Section) -> Checksum | None:
    is_named = not isinstance(section.entries["checksum"].value, Mapping)
    checksum = _read_named(section) if is_named else _read_crc(section)
    if not checksum or (seed := section.integer("seed", 0, checksum.mask)) is None:
        return checksum
    if isinstance(checksum, Fletcher) and max(divmod(seed, 256)) >= checksum.modulus:
        section.mistake("seed", "each byte of this seed must be below 255", "write 0 for 255")
    return (
        replace(checksum, init=int(seed))
        if isinstance(checksum, Crc)
        else replace(checksum, seed=int(seed))
    )


def _read_crc(section: Section) -> Crc | None:
    crc = section.section("checksum", keys.CRC)
    assert crc is not None
    if not (width := crc.integer("width", 1, 64)):
        return None
    high = (1 << width) - 1
    refin = crc.flag("refin")
    checksum = Crc(
        int(width),
        int(crc.integer("poly", 1, high) or 1),
        int(crc.integer("init", 0, high) or 0),
        refin,
        crc.flag("refout", refin),
        int(crc.integer("xorout", 0, high) or 0),
    )
    check, computed = crc.integer("check", 0, high), checksum.check
    if crc.is_sound and check not in (None, computed):
        problem = f"these parameters give the check value {computed:#x}"
        crc.mistake("check", problem, "compare each of them with the catalogue")
    return checksum
