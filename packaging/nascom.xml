<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-nascom">
    <comment>Nascom program</comment>
    <!-- Other machines use these endings too, so they are weak claims. -->
    <glob pattern="*.nas" weight="40"/>
    <glob pattern="*.cas" weight="40"/>
  </mime-type>
</mime-info>
