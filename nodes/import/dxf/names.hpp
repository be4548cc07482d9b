// The code pages of DXF files, and the escapes in the names of their layers and blocks.
#pragma once

#include <string>
#include <string_view>

namespace planeflow::io::dxf {

/// What $DWGCODEPAGE says, as iconv calls it; empty if that is nothing known.
std::string code_page_of(std::string_view file);

/// The same, but empty for Unicode. Files of 2007 and later are UTF-8 whatever they say, and so are some older ones.
std::string encoding_of_text(std::string_view file);

/// In UTF-8, with `\U+00E4` and `\M+18140` undone. `code_page` is for bytes that are not UTF-8 yet.
std::string decode_name(std::string_view bytes, const std::string& code_page);

}  // namespace planeflow::io::dxf
