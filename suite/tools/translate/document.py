"""A translation as JSON; see schemas/translate.json."""

from dataclasses import asdict

from .account import SIDES, Account, Side
from .routes import Route


def document(account: Account, text: str) -> dict[str, object]:
    return {
        "schema": 1,
        "verified": account.verified,
        **{side: _subject(account, side) for side in SIDES},
        "assumption": account.assumption(),
        "code": text,
        "routes": [_route(account, route) for route in account.plan.routes],
        "unmatched": [
            {"kind": spelling.form.kind, "key": spelling.key, "form": str(spelling.form)}
            for spelling in account.plan.stranded
        ],
    }


def _subject(account: Account, side: Side) -> dict[str, object]:
    info = account.dialect(side).subject.info
    exceptions = [asdict(outlier) for outlier in account.exceptions(side)]
    return {"name": info.name, "version": info.version, "exceptions": exceptions}


def _route(account: Account, route: Route) -> dict[str, object]:
    ends: dict[str, object] = {
        side: {
            "form": str(end.form),
            "key": end.key,
            "is_label": end.is_label,
            "functions": account.holders(route, side),
        }
        for side, end in zip(SIDES, (route.source, route.target), strict=True)
    }
    return {
        "kind": route.kind,
        **ends,
        "order": route.steps.order,
        "factors": route.steps.factors,
        "description": route.describe(),
        "verified": account.evidence[route].verified,
        "error": account.evidence[route].error,
    }
