<?xml version="1.0" encoding="UTF-8"?>
<!-- Simply supported, so its first frequency parameter is pi / (1 + (pi mu)^2)^(1/4). -->
<beam format="1" analysis="modes" count="2" theory="euler" ends="SS">
  <param name="mu" value="0.1"/>
  <material young="1 TPa" density="2260 kg/m^3"/>
  <shape length="10 nm" thickness="0.5 nm"/>
  <nonlocal mu="$mu"/>
</beam>
