<?xml version="1.0" encoding="UTF-8"?>
<!-- Frequencies of a nonlocal three-layer nanobeam.
     The beam of Kammoun et al. (2017). Its table is the scan over ends=CC,CS,SS and
     bonded=true,false.
     Result: omega_rad_s. -->
<beam format="1" analysis="modes" count="4" theory="layered" ends="$ends">
  <param name="ends" value="CC"/>
  <param name="bonded" value="true"/>
  <param name="mu" value="0.2"/>
  <material young="1.06 TPa" density="2260 kg/m^3" shear-factor="0.563"/>
  <shape length="14 nm" width="1 nm"/>
  <layers face="0.3 nm" core="0.1 nm" core-shear="4.6 GPa" bonded="$bonded"/>
  <nonlocal mu="$mu"/>
</beam>
