"""The office's name and logo, whether its page is public, and whether tablets record positions."""

import base64
from io import BytesIO

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from server.access.roles import Ability
from server.common.history import save_with_reason
from server.publishing.models import Office
from server.site.forms import posted
from server.site.views import page, show, user_of

_LARGEST_BYTES = 5 * 2**20
_MOST_PIXELS = 25_000_000
_KEPT_PIXELS = (900, 300)


class OfficeForm(forms.ModelForm):
    picture = forms.FileField(label="Logo", required=False, help_text="PNG or JPEG.")
    no_logo = forms.BooleanField(label="Remove the logo", required=False)

    class Meta:
        model = Office
        fields = ["name", "currency", "is_public", "record_positions"]

    def clean_picture(self) -> str:
        """Drawn afresh, so that nothing but its pixels is kept."""
        from PIL import Image, ImageOps

        file = self.cleaned_data["picture"]
        png = BytesIO()
        if not file:
            return ""
        try:
            image = Image.open(file, formats=["PNG", "JPEG"])
            if file.size > _LARGEST_BYTES or image.width * image.height > _MOST_PIXELS:
                raise forms.ValidationError("Take a smaller picture, of at most 5 MB.")
            # A phone stores a picture as its sensor lay, with a note of the way up.
            drawn = ImageOps.exif_transpose(image).convert("RGBA")
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            raise forms.ValidationError("This is not a PNG or JPEG picture.") from None
        drawn.thumbnail(_KEPT_PIXELS)
        drawn.save(png, "PNG")
        size = f'width="{drawn.width}" height="{drawn.height}"'
        data = base64.b64encode(png.getvalue())
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'viewBox="0 0 {drawn.width} {drawn.height}">'
            f'<image {size} href="data:image/png;base64,{data.decode()}"/></svg>'
        )


@page(Ability.ADMINISTER)
def office(request: HttpRequest) -> HttpResponse:
    stored = Office.load()
    form = OfficeForm(posted(request), request.FILES or None, instance=stored, label_suffix="")
    if not stored.logo:
        del form.fields["no_logo"]
    if form.is_valid():
        given = form.cleaned_data
        stored.logo = "" if given.get("no_logo") else given["picture"] or stored.logo
        state = "on" if stored.is_public else "off"
        save_with_reason(stored, user_of(request), f"Saved, with the public page {state}")
        messages.success(request, f"Saved. The public page is {state}.")
        return redirect("publishing:office")
    intro = "The bulletin and the public page bear this name and logo."
    return show(
        request, "site/form.html", "The office", {"form": form, "button": "Save", "intro": intro}
    )
