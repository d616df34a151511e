"""The `[project]` table: what the cover and the title block say."""

from typing import Literal

from pydantic import BaseModel, Field

from .schema import STRICT


class Details(BaseModel):
    """The project's particulars."""

    model_config = STRICT | {"defer_build": True}

    title: str = Field(min_length=1)
    style: Literal["landscape", "portrait"] = "landscape"

    def named_files(self) -> list[tuple[str, Literal["page", "image", "template", "supporting"]]]:
        """The paths that these details name, with their roles. A template path is a folder."""
        return []
