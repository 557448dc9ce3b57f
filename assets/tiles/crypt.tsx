<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="crypt" tilewidth="32" tileheight="32" tilecount="4" columns="4">
 <image source="crypt.png" width="128" height="32"/>
 <tile id="2">
  <objectgroup draworder="index" id="2">
   <object id="1" x="0" y="0">
    <polygon points="0,0 32,32 0,32"/>
   </object>
  </objectgroup>
 </tile>
 <tile id="3">
  <objectgroup draworder="index" id="2">
   <object id="1" x="4" y="4" width="24" height="24">
    <ellipse/>
   </object>
  </objectgroup>
 </tile>
</tileset>
