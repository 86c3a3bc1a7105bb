from django import template

from server.site.controls import in_page_words

register = template.Library()
register.filter(in_page_words)
