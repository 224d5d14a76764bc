#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""star-tft use, against staged root file systems. tests/clients/use.sh boots the result."""

import os
import random
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from ktap import contains, equal, main
from staging import refused, run, stage_config
from star_tft import rcxml

UNITS = Path("etc/systemd/system")
UNIT, TARGET = UNITS / "star-tft-kiosk.service", UNITS / "default.target"
LABWC = Path("home/pi/.config/labwc")
RC = LABWC / "rc.xml"
UID, GID = (os.getuid(), os.getgid()) if os.getuid() else (1000, 1000)
USES = (["console", "--off-after", "60"], ["desktop"], ["kiosk", "app"])
OWN = b'<?xml version="1.0"?>\n<labwc_config>\n  <!-- </labwc_config> -->\n</labwc_config>\n'


def put(path, data=b""):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(data)
    for item in [Path("home/pi"), *Path("home/pi").rglob("*")]:
        os.chown(item, UID, GID, follow_symlinks=False)


def stage():
    os.chmod(".", 0o755)
    stage_config(more={"etc/passwd": (f"root:x:0:0::/root:/bin/sh\nnobody:x:65534:1::/:\n"
                                      f"guest:x:59000:1::/home/guest:/bin/sh\n"
                                      f"pi:x:{UID}:{GID}::/home/pi:/bin/sh\n").encode()})
    Path("home/pi").mkdir(parents=True)
    for path in ("usr/bin/app", "usr/bin/cage", "usr/bin/labwc", "usr/bin/star-tft",
                 "usr/bin/dbus-daemon", "etc/initramfs-tools/modules",
                 "lib/aarch64-linux-gnu/security/pam_systemd.so"):
        put(path)
    UNITS.mkdir(parents=True)
    (UNITS / "display-manager.service").symlink_to("/lib/systemd/system/lightdm.service")
    TARGET.symlink_to("/lib/systemd/system/graphical.target")


def tree():
    return {str(path): (os.readlink(path) if path.is_symlink() else path.is_dir()
                        or path.read_bytes(), path.lstat().st_mode, path.lstat().st_uid)
            for path in Path().rglob("*")}


def use(*words):
    return run("use", "--user", "pi", *words)


def mappings():
    root = ElementTree.fromstring(RC.read_bytes().lstrip(b"\n"))
    return {item.get("deviceName"): item.get("mapToOutput") for item in root
            if item.tag.endswith("touch")}


def test_each_is_undone_in_each_way():
    stage()
    before = tree()
    for words, undo in zip(USES * 2, (["use", "none"], ["disable"], ["overlays", "remove"],
                                      ["disable"], ["overlays", "remove"], ["use", "none"])):
        use(*words)
        contains(run("status"), f"Used for: {words[0]}")
        contains(run(*undo), "Undid")
        equal(tree(), before)
    contains(run("use", "none"), "No 'star-tft use' is in force")


def test_one_replaces_another():
    stage()
    put(RC, OWN)
    before, alone = tree(), {}
    for words in USES:
        use(*words)
        alone[words[0]] = tree()
        run("use", "none")
    for words in (*USES, USES[2], USES[1], USES[1], USES[0]):
        use(*words)
        equal(*({path: item for path, item in files.items() if not path.endswith(".json")}
                for files in (tree(), alone[words[0]])))
    run("use", "none")
    equal(tree(), before)


def test_dry_run():
    stage()
    use("console")
    before = tree()
    for words in (*USES, ["none"]):
        contains(use("--dry-run", *words), "Would")
        equal(tree(), before)


def test_the_desktop_is_kept_off():
    stage()
    contains(use("console"), "no longer starts")
    equal(os.path.basename(os.readlink(TARGET)), "multi-user.target")
    TARGET.unlink()
    TARGET.symlink_to("/lib/systemd/system/own.target")
    use("kiosk", "app")
    run("use", "none")
    equal(os.readlink(TARGET), "/lib/systemd/system/own.target")


def test_a_failure_changes_nothing():
    stage()
    use("desktop")
    Path(f"{UNIT}.star-tft.new").mkdir()
    before = tree()
    contains(refused("use", "--user", "pi", "kiosk", "app"), "cannot write")
    equal(tree(), before)


def test_users():
    stage()
    contains(refused("use", "kiosk", "--user", "root", "app"), "does not run as root")
    contains(refused("use", "desktop", "--user", "Pi"), "no user 'Pi'")
    contains(refused("use", "desktop", "--user", "guest"), "home/guest, does not exist")
    put("etc/passwd", b"root:x:0:0::/:\nb:x:1001:1::/:\na:x:1000:1::/:\nnobody:x:65534:1::/:\n")
    run("use", "kiosk", "app")
    contains(UNIT.read_text(), "\nUser=a\n")
    put("etc/passwd", b"root:x:0:0::/:\n")
    contains(refused("use", "desktop"), "no ordinary user")


def test_kiosk_names_what_is_missing():
    stage()
    contains(refused("use", "--user", "pi", "kiosk"), "name the program")
    Path("usr/bin/cage").unlink()
    contains(use("kiosk", "app -x"), "apt install cage", "'app -x'", "separate words")


def test_kiosk_command_stays_text():
    stage()
    use("kiosk", "--", "app", "--root", "-h", "--", "%h", "$A", ";", "", 'a "b" \\',
        "\nUser=root", "\u00e9\u2028", b"\xff")
    equal(re.findall("(?m)^(?:ExecStart|User)=(.*)", UNIT.read_text(encoding="utf-8")),
          ['/usr/bin/timeout --foreground 0 /usr/bin/cage -s -- '
           r'"app" "--root" "-h" "--" "%%h" "$$A" ";" "" "a \"b\" \\" '
           '"\\x0aUser=root" "\u00e9\\xe2\\x80\\xa8" "\\xff"', "pi"])


def test_a_direct_kiosk_needs_no_compositor():
    stage()
    before = tree()
    Path("usr/bin/cage").rename("usr/bin/+app")
    assert "Note: a kiosk needs" not in use("kiosk", "--direct", "+app", "--dim-after", "$A")
    equal(re.findall("(?m)^(?:ExecStart|PAMName|SupplementaryGroups)=(.*)", UNIT.read_text()),
          ['/usr/bin/env -- "+app" "--dim-after" "$$A"', "video input"])
    contains(run("status"), "Used for: kiosk --user pi --direct +app")
    contains(refused("use", "--user", "pi", "kiosk", "--direct", "A=1", "app"), "env NAME=value")
    run("use", "none")
    Path("usr/bin/+app").rename("usr/bin/cage")
    equal(tree(), before)


def test_cage_does_without_sessions():
    stage()
    put("etc/group", b"render:x:102:\n")
    use("kiosk", "app")
    contains(UNIT.read_text(), "\nPAMName=")
    for unit in ("systemd-logind.service", "dbus.socket"):
        for mask in (lambda path: path.symlink_to("/dev/null"), Path.touch):
            mask(UNITS / unit)
            use("kiosk", "app")
            equal(re.findall("(?m)^(?:PAMName|SupplementaryGroups)=(.*)", UNIT.read_text()),
                  ["video input render"])
            (UNITS / unit).unlink()
    Path("usr/bin/dbus-daemon").unlink()
    use("kiosk", "app")
    contains(UNIT.read_text(), "LIBSEAT_BACKEND=noop")


def test_idle_times():
    stage()
    idle = UNITS / "star-tft-idle.service"
    use("kiosk", "--off-after", "600", "--dim-after", "1.5", "app")
    contains(idle.read_text(), "idle --dim-after 1.5 --off-after 600\n")
    before = tree()
    contains(refused("use", "console", "--dim-after", "9", "--off-after", "9"), "more than")
    for bad in ("0", "-1", "nan", "1e9", "5m", ""):
        contains(run("use", "console", f"--off-after={bad}", status=2), "argument --off-after")
    equal(tree(), before)
    use("console")
    assert not idle.exists()


def test_the_initramfs_hook_can_run():
    stage()
    put("usr/sbin/plymouthd")
    contains(use("console"), "update-initramfs")
    equal(subprocess.check_output(["etc/initramfs-tools/hooks/star-tft", "prereqs"]), b"")


def test_the_login_screen_is_mapped():
    stage()
    greeter = Path("etc/xdg/labwc-greeter/rc.xml")
    put(greeter, OWN)
    before = tree()
    use("desktop")
    contains(greeter.read_text(), 'deviceName="star-tft FT5x06 touchscreen" mapToOutput="DPI-1"')
    run("use", "none")
    equal(tree(), before)
    put(greeter, b"<a>")
    contains(use("desktop"), "not mapped on the login screen", "labwc-greeter/rc.xml")
    assert mappings()


def test_rc_xml_as_people_save_it():
    stage()
    for data in (OWN, OWN.replace(b"\n", b"\r\n"), b"\xef\xbb\xbf" + OWN, b"\n\n" + OWN, b"",
                 b"<labwc_config/>", b'<a x="/>" />\n<!-- </a> -->', b"<a><core/></a>",
                 b'<?xml version="1.0" encoding="ISO-8859-1"?><a>\xe9</a >'):
        put(RC, data)
        RC.chmod(0o600)
        before = tree()
        use("desktop")
        equal(mappings()["star-tft FT5x06 touchscreen"], "DPI-1")
        equal(tree()[str(RC)][1:], before[str(RC)][1:])
        run("use", "none")
        equal(tree(), before)


def test_a_broken_rc_xml_is_refused():
    stage()
    for data, reason in ((b"<a>\n<b>\n</a>", "line 3: mismatched tag"),
                         (OWN.decode().encode("utf-16"), "save it as UTF-8"),
                         (b'<?xml version="1.0" encoding="x"?><a/>', "unknown encoding")):
        put(RC, data)
        contains(refused("use", "--user", "pi", "desktop"), str(RC), reason)


def test_mappings_come_out_of_any_layout():
    generator = random.Random(os.environ.get("SEED") or 0)
    parts = ("\n", "\r\n", " ", "\t", "<core/>", "<!-- </a> -->", "<b><touch/></b>", "\xc3\xa9",
             "<![CDATA[</a>]]>", '<touch deviceName="x"/>')
    for _ in range(300):
        text = f"<a>{''.join(generator.choices(parts, k=6))}</a>\n"
        mapped = rcxml.Document("", text).mapped({'<"&>': "SPI-1"})
        equal(rcxml.Document("", mapped).output_of('<"&>'), "SPI-1")
        equal(rcxml.unmap(mapped, rcxml.marked(mapped)), text)


def test_later_edits_stay():
    stage()
    put(RC, OWN)
    use("desktop")
    # As libxml2 lays it out for Raspberry Pi OS's settings programs
    put(RC, RC.read_bytes().replace(b"--><", b"-->\n  <").replace(b"g>\n", b"g>\n<core/>\n", 1))
    run("use", "none")
    equal(RC.read_bytes(), OWN.replace(b"g>\n", b"g>\n<core/>\n", 1))


def test_own_touch_settings_stay():
    stage()
    put(RC, b'<a><touch deviceName="star-tft eve touchscreen" mapToOutput="HDMI-A-1"/><touch>'
        b"<deviceName>star-tft FT5x06 touchscreen</deviceName><mapToOutput>DPI-1</mapToOutput>"
        b"</touch></a>")
    message = use("desktop")
    contains(message, "'star-tft EVE touchscreen', which stays", 'mapToOutput="SPI-1"')
    assert "FT5x06" not in message
    equal(set(mappings()), {"star-tft eve touchscreen", None, "star-tft ILI2130 touchscreen",
                            "star-tft WF57M touchscreen"})


def test_shared_settings_are_not_hidden():
    stage()
    put("etc/xdg/labwc/rc.xml", b"<a><shared/></a>")
    use("desktop")
    contains(RC.read_text(), "<shared/>")
    equal(RC.stat().st_uid, UID)
    put("usr/bin/labwc-pi")
    use("desktop")
    assert "<shared/>" not in RC.read_text()


def test_own_environment_is_named():
    stage()
    put(LABWC / "environment", b"#WLR_DRM_DEVICES=a\r\nWLR_RENDERER=pixman\r\n")
    message = use("desktop")
    contains(message, "environment has WLR_RENDERER=pixman, which stays")
    assert "WLR_DRM_DEVICES" not in message


def test_the_uart_has_another_output():
    stage()
    for panel, output in (("wf57m,uart", "Unknown-1"), ("wf57m", "SPI-1")):
        run("enable", panel)
        use("desktop")
        equal(mappings()["star-tft WF57M touchscreen"], output)


def test_links():
    stage()
    put("home/pi/dotfiles/rc.xml", OWN)
    put(LABWC / "menu.xml")
    RC.symlink_to("../../dotfiles/rc.xml")
    before = tree()
    use("desktop")
    assert RC.is_symlink() and mappings()
    run("use", "none")
    equal(tree(), before)
    RC.unlink()
    RC.symlink_to(Path("../elsewhere.xml").resolve())
    contains(refused("use", "--user", "pi", "desktop"), "outside")


main(globals())
