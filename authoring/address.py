"""Write the link to the site, the Binder badge, and a Binder link for each notebook into the README."""

import argparse
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, unquote

from . import course

BLOCK = re.compile(r"(<!-- (badge|lessons) -->\n).*?(?=<!-- end -->)", re.DOTALL)


def host_and_path(address: str) -> tuple[str, str]:
    match = re.fullmatch(r"(?:https://|git@)([\w.-]+(?::\d+(?=/))?)[/:]([\w.-]+(?:/[\w.-]+)+)/?", address)
    if match is None or (match[1] == "github.com" and match[2].count("/") != 1):
        raise ValueError(f"the address must look like https://HOST/OWNER/REPOSITORY; got {address!r}")
    return match[1], match[2].removesuffix(".git")


def site_link(address: str, site: str | None) -> str | None:
    """By default, where the workflow publishes it. On another host that cannot be told."""
    if site is not None:
        if not re.fullmatch(r"https?://[\w.:-]+(/[\w./~%+-]*)?", site):
            raise ValueError(f"the site must look like https://HOST/PATH; got {site!r}")
        return site
    host, path = host_and_path(address)
    if host != "github.com":
        return None
    owner, name = path.split("/")
    pages = f"{owner.lower()}.github.io"
    return f"https://{pages}/" if name.lower() == pages else f"https://{pages}/{name}/"


def binder_link(address: str, ref: str, notebook: Path) -> str:
    host, path = host_and_path(address)
    providers = {"github.com": f"gh/{path}", "gitlab.com": f"gl/{quote(path, safe='')}"}
    provider = providers.get(host, f"git/{quote(f'https://{host}/{path}.git', safe='')}")
    page = notebook.relative_to(course.ROOT).as_posix()
    return f"https://mybinder.org/v2/{provider}/{quote(ref, safe='')}?urlpath=lab/tree/{page}"


class Published(NamedTuple):
    address: str
    ref: str


def published() -> Published | None:
    """As the README's Binder badge has it, so that the address is kept in one place."""
    readme = course.ROOT / "README.md"
    text = readme.read_text(encoding="utf-8") if readme.exists() else ""
    badge = re.search(r"https://mybinder\.org/v2/(gh|gl|git)/(\S+)/([^/?\s]+)\?urlpath=", text)
    if badge is None:
        return None
    host = {"gh": "https://github.com/", "gl": "https://gitlab.com/", "git": ""}[badge[1]]
    return Published(host + unquote(badge[2]).removesuffix(".git"), unquote(badge[3]))


def with_links(readme: str, address: str, ref: str, site: str | None = None) -> str:
    def link(source: Path) -> str:
        return binder_link(address, ref, course.built(source))

    order = course.reading_order()
    links = " · ".join(f"[{course.title(source)}]({link(source)})" for source in order[1:] + course.masters())
    site = site_link(address, site)
    invitation = f"**[Open the live site]({site})**. It needs no install, for the homework either. " if site else ""
    blocks = {
        "badge": f"{invitation}The notebooks also run on Binder: [![Open on Binder](https://mybinder.org/badge_logo.svg)]({link(order[0])})\n",
        "lessons": f"<details><summary>Open any notebook on Binder</summary>\n\n{links}\n\n</details>\n\n",
    }
    text, found = BLOCK.subn(lambda match: match[1] + blocks[match[2]], readme)
    if found != len(blocks):
        raise ValueError("the README has lost its <!-- badge --> or <!-- lessons --> marker")
    return text


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py address", description=__doc__)
    parser.add_argument("address", help="the public address of this repository")
    parser.add_argument("--ref", default="HEAD", help="a branch, tag or commit (default: %(default)s)")
    parser.add_argument("--site", metavar="URL", help="where the site is published (default: its GitHub Pages address)")
    options, readme = parser.parse_args(), course.ROOT / "README.md"
    try:
        text = with_links(readme.read_text(encoding="utf-8"), options.address, options.ref, options.site)
    except ValueError as error:
        parser.exit(1, f"{error}\n")
    readme.write_text(text, encoding="utf-8", newline="\n")
    site = site_link(options.address, options.site)
    print(
        "Wrote the Binder links into README.md. The next build of the site links to Binder and the repository too.",
        f"The site's link is {site}" if site else "Pass --site to link the site.",
    )


if __name__ == "__main__":
    main()
