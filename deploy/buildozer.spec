# The Android build of the tablet app. docs/android.md has the steps, and says what is untried.

[app]
title = Catchbook
package.name = field
package.domain = org.catchbook
source.dir = ../build/android
source.include_exts = py,kv,ttf,txt,mo,po,png
version.regex = VERSION = "(.*)"
version.filename = %(source.dir)s/field_app/__init__.py
icon.filename = %(source.dir)s/field_app/ui/icon.png
# Without a picture of ours, python-for-android shows Kivy's logo while the app starts.
presplash.filename = %(source.dir)s/field_app/ui/presplash.png
android.presplash_color = #0a3049

# Names have underscores: python-for-android 2026.5.9 adds the newest wheel of any name with a dash.
# Kivy brings in charset_normalizer, whose newest wheel is built for Android and stops that release's
# installer (buildozer issue 2051). Version 2.1.1 is pure Python.
requirements = python3,sqlite3,openssl,android,pyjnius,kivy==2.3.1,filetype,certifi,charset_normalizer==2.1.1,polib==1.2.0,sqlite_utils==4.4,click==8.5.1,click_default_group==1.2.4,pluggy==1.7.0,python_dateutil==4.0.0,sqlite_fts4==1.0.3,tabulate==0.10.0,tzdata
p4a.branch = v2026.05.09

orientation = landscape, portrait, landscape-reverse, portrait-reverse
fullscreen = 0
# The location is asked for only once the office turns positions on.
android.permissions = INTERNET, VIBRATE, ACCESS_FINE_LOCATION, ACCESS_COARSE_LOCATION
# From 35 on, Android draws an app under its status bar, which would cover the header.
android.api = 34
android.minapi = 24
android.ndk = 28c
# The default, .aab, is for the Play Store and can't be sideloaded.
android.release_artifact = apk
android.archs = arm64-v8a, armeabi-v7a
# A backup restored on a second tablet would give it this one's identity.
android.allow_backup = False
# From Android 12, that no longer stops a transfer from device to device. These rules do.
android.res_xml = android/data_extraction_rules.xml
android.extra_manifest_application_arguments = android/application_attributes.txt

[buildozer]
build_dir = ../build/buildozer
bin_dir = ../dist
